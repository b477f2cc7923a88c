format: 1
cause: ca62d8177ea6530f4a53f9e6e1a0aa80d226affc2230f19f71450e8e267ec122
status: open
title: 'IMITATOR crashes, with a call on whole literals beside an int: Unable to get int value of non-int value: 8'
reason: The manual ("Literal number type inference") types all literals of an expression by that expression, and `pow` takes ints. The call is computed as a rational and then read as an int.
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
