format: 1
cause: 01cc90cad9545f6360c74e9ab0183074789fa01d8f56b4d1f67a061948c6225e
status: open
title: AF includes valuations where the property fails, with -extrapolation LU
reason: A run can wait in l0 past x = 0, and then the edge is disabled for ever. LU-extrapolation keeps reachability only, and AF calls its answer exact all the same.
verdict: '`AF` claims that the property holds; it fails'
evidence: A run starts in l0, waits 1/2, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation LU
  options: -extrapolation LU
  said: True (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-much
  options:
  - -extrapolation LU
  features:
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: d
  seed: 2
  model: 198
