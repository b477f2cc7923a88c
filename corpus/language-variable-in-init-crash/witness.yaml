format: 1
cause: 6aec8e83a72c4160dc8d35fdc5ca8b63a7855149bece0fccd2bd4251ef8e87a0
status: open
title: 'IMITATOR crashes on an invalid model, with a variable where a constant is due: `Not_found` exception'
reason: The manual ("Initial state definition") wants a constant as an initial value. IMITATOR says so if the value of v4 comes last, and ends in an uncaught `Not_found` if that of v5 follows.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 7: expected a constant value)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Not_found` exception!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a variable where a constant is due
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: invalid-programs
  seed: 820
  model: 10882
