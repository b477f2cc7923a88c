format: 1
cause: 6ca4090172a95737b40ca228b36145654819e31addce1c5db2b25659e5f54515
status: open
title: The non-linear clock update x := 2 / p is accepted
reason: A clock can only be set to a linear term, so an error message is due. IMITATOR answers as if the update were x := 2 * p. `nonlinear_operation_on_continuous_in_parsed_discrete_term` in ParsingStructureMeta.ml objects to a quotient only if both of its sides have a clock or parameter. A trial fix confirmed this cause.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 4: expected a linear term)'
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
  - a clock update that divides by a clock or parameter
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
