format: 1
cause: 4d7c013779d239ca470bb7c76f019ac1fe66aeb0f5057d0f3a97034a4270db67
status: open
title: AF includes valuations where the property fails, with -extrapolation M
reason: At any p, a run can wait in l0 past x = p, and then the edge is disabled for ever. With M-extrapolation IMITATOR loses that run for large p, and calls its answer exact.
verdict: at p = 141, `AF` claims that the property holds; it fails
evidence: A run starts in l0, waits 283/2, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation:
  p: '141'
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
  said: p > 41 (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-much
  options:
  - -extrapolation M
  features:
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: w
  seed: 2
  model: 2
