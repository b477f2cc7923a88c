format: 1
cause: abf83e6e175b56879add9ea04c31121f43249ddd37123c965aaf30efc498fe56
status: open
title: IMITATOR misreads a model, with a number beyond 32 bits in the property
reason: By the manual ("Expression type solving", "Discrete rational variables"), a comparison of two literals is one of exact, unbounded rationals, so this one holds. The property parser keeps only 32 bits of a whole number.
verdict: the answer leaves out every valuation, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a number beyond 32 bits in the property
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
