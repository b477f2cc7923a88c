format: 1
cause: dfdf7e89a74d09fcd04c418f2129e51314f1c21d89414aee8b74969a32dd21dd
status: open
title: An initial value such as 2 inside [7; p] is accepted though p is a parameter
reason: An initial value must be constant, so an error message is due, as for 9 inside [7; p]. IMITATOR answers False. `is_global_expression_constant` in DiscreteExpressionEvaluator.ml tests a value by computing it, and the upper end is not computed if the lower one fails. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 7: `p` is not a discrete variable)'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - a clock or parameter in a discrete expression
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
