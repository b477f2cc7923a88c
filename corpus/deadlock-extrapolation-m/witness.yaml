format: 1
cause: 4d7c013779d239ca470bb7c76f019ac1fe66aeb0f5057d0f3a97034a4270db67
aliases:
- 0464f6e4a4849955c17ebaf1b6f61343bdefeeffb08c9c0f52cc7deb93386a0e
- 575292c17466dc451b65093260a8bb93b5343dac9ac7f27a3db5e9a0836d7302
status: open
title: -extrapolation M gives wrong answers for large values of a parameter
reason: l0 always has its loop, and in l1 the guard is the invariant, so the answer is p >= 0. IMITATOR finds a deadlock at p > 41, and calls that exact. `compute_maximal_constants` in Extrapolation.ml caps an unbounded parameter of an L-PTA or U-PTA at a computed value, whatever the analysis, and zones are cut and widened there. A trial fix confirmed this cause.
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
