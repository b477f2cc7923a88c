format: 1
cause: 4d7c013779d239ca470bb7c76f019ac1fe66aeb0f5057d0f3a97034a4270db67
aliases:
- 0464f6e4a4849955c17ebaf1b6f61343bdefeeffb08c9c0f52cc7deb93386a0e
- 575292c17466dc451b65093260a8bb93b5343dac9ac7f27a3db5e9a0836d7302
status: open
title: -extrapolation M gives wrong answers for large values of a parameter
reason: At any p a run can wait in l0 past x = p, where the edge is disabled for ever, so the answer is False. IMITATOR answers p > 75, and calls that exact. `compute_maximal_constants` in Extrapolation.ml caps an unbounded parameter of an L-PTA or U-PTA at a computed value, whatever the analysis, and zones are cut and widened there. A trial fix confirmed this cause.
verdict: at p = 76, `AF` claims that the property holds; it fails
evidence: A run starts in l0, waits 77, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation:
  p: '76'
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
  said: p > 75 (exact)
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
