format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with an undeclared name in the interval of a property: The variable `ghost1` used in a linear constraint was not declared'
reason: The interval of a timed property holds constants and parameters (manual, "Timed CTL"), and this name is neither. IMITATOR reports that, goes on, and ends in an internal error.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (property.imiprop, line 1: unknown name `ghost1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: The variable `ghost1` used in a linear constraint was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an undeclared name in the interval of a property
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
