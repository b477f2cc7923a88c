format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with a clock or parameter in a condition of a function: `Invalid_argument` exception: `index out of bounds`'
reason: The manual ("Linear constraints", "Updates") lets only guards and invariants test a clock, and the same `if` on an edge is refused. In a function it is run, and IMITATOR ends in an uncaught `Invalid_argument`.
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
