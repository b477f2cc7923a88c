format: 1
cause: 6ca4090172a95737b40ca228b36145654819e31addce1c5db2b25659e5f54515
status: open
title: IMITATOR accepts a model that the manual forbids, with a clock update that divides by a clock or parameter
reason: A clock is set to a linear term (manual, "IMITATOR Parametric Timed Automata"), and 2 / p1 is none. It is simplified into another term before it is checked.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 4: expected a linear term)'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: p1 <= 0 (exact)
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
