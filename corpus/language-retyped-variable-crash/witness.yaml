format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with two types for one variable: Unable to get rational value of non-rational value: 0'
reason: A variable has one type (manual, "Type system"). IMITATOR takes the second declaration for a repeat of the first, and ends in an internal error when it reads the variable.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 1: `v1` is declared twice, in different ways)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Unable to get rational value of non-rational value: 0'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - in IMITATOR
  - two types for one variable
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
