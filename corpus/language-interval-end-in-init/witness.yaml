format: 1
cause: dfdf7e89a74d09fcd04c418f2129e51314f1c21d89414aee8b74969a32dd21dd
status: open
title: IMITATOR accepts a model that the manual forbids, with a clock or parameter in a discrete expression
reason: The manual ("Initial state definition") wants a constant as an initial value, and `9 inside [7; p1]` is refused. The upper end goes unchecked where the lower one already fails the test.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 7: `p1` is not a discrete variable)'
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
  check: invalid-programs
  seed: 801
  model: 23529
