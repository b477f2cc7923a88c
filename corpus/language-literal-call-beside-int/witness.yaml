format: 1
cause: ca62d8177ea6530f4a53f9e6e1a0aa80d226affc2230f19f71450e8e267ec122
status: open
title: i + pow(2, 3) crashes in a guard if i is an int
reason: The manual ("Literal number type inference") gives literals the type of their expression. 0 + 8 = 8, so the answer is True. IMITATOR ends in an internal error. `type_check_parsed_discrete_arithmetic_expression` in ExpressionConverter.ml does not pass the type of one operand on to the other, so the call is computed on rationals and read as an int. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Unable to get int value of non-int value:'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Unable to get int value of non-int value: 8'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: Unable to get int value of non-int value:'
  options:
  - a call on whole literals beside an int
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
