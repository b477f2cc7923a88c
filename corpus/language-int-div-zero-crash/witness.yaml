format: 1
cause: cbee916526e4f263fd112bf25078e96626aa11c44fd427aaecc25bd202f2ccb4
status: open
title: int_div by zero ends in an uncaught Division_by_zero
reason: The manual ("Runtime errors") promises an error message for a division by zero, as / gives. IMITATOR ends in an uncaught `Division_by_zero`. `eval_int_div` in DiscreteExpressionEvaluator.ml does not test for zero. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: this divides by zero)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal exception `Division_by_zero`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - '`int_div` or `mod` by zero'
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
