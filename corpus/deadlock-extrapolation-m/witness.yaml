format: 1
cause: 0464f6e4a4849955c17ebaf1b6f61343bdefeeffb08c9c0f52cc7deb93386a0e
status: open
title: DeadlockFree misses valuations where the property holds, with -extrapolation M
reason: l0 always has its loop, and in l1 the guard is the invariant, so there is no deadlock at any p. With M-extrapolation IMITATOR finds one for p > 41, and calls its answer exact.
verdict: at p = 83/2, `DeadlockFree` claims that the property fails; it holds
relation: referee
fault:
  kind: too-little
valuation:
  p: 83/2
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
  said: p <= 41 & p >= 0 (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: p >= 0 (exact)
signature:
  analysis: deadlock
  fault:
    kind: too-little
  options:
  - -extrapolation M
  features:
  - deadline
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: d
  seed: 2
  model: 82
