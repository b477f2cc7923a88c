format: 1
cause: c1c5270a448f064667415e6e1f3073a1d256201b7cfc0179b9c02d73f520f183
aliases:
- e17f5b1492a6258626610388a794a9c6fc9749a554d51d121418a594a9869118
status: open
title: AF misses valuations where the property holds, with -extrapolation Mglobal
reason: The invariant forces the edge at time 0, so every run meets the goal within [0, 0]. No guard tests global_time, so the extrapolation forgets its value, and the interval no longer holds.
verdict: '`AF` claims that the property fails; it holds'
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation Mglobal
  options: -extrapolation Mglobal
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-little
  options:
  - -extrapolation Mglobal
  features:
  - time-interval
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: option-mixes
  seed: 505
  model: 0
