format: 1
cause: 7102d1f9a8fd681a7d78ade5b7f2c936826dfe6b581bc3f88759f319758a126c
status: open
muted: IMITATOR rounds on purpose, and warns that the result may be invalid. Only its manual says otherwise.
title: An int division with a remainder is rounded, where the manual has an error
reason: The manual ("Runtime errors") lists a non-integer division of ints among the errors that end IMITATOR. It warns, goes on with 3 / 2 = 1, and answers True. `eval_int_expression_with_context` in DiscreteExpressionEvaluator.ml rounds on purpose.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 4: this int division leaves a remainder)'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - an int division with a remainder
  - in IMITATOR
  warned: true
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
