format: 1
cause: 8f5c338adc1ca810a9ce185c2ceaa264dc31276e6dad16d1dfeef664902c0f8b
status: open
title: A test of a clock in a function ends in "index out of bounds"
reason: Only guards and invariants may test a clock, so an error message is due. IMITATOR ends in an uncaught `Invalid_argument`. `check_fun_definition` in DiscreteExpressionConverter.ml does not call `check_inner_expression_of_seq_code_bloc`, which refuses the same test on an edge. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 2: `x1` is not a discrete variable)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Invalid_argument` exception: `index out of bounds`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a clock or parameter in a condition of a function
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
