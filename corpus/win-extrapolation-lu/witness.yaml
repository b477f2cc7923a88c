format: 1
cause: 4c2e7ef0c8ec8836c65d9862203f1b7e50097184dcbb52aa4955f72ed422cbf3
status: open
title: Win misses valuations where the property holds, with -extrapolation LU
reason: The controller takes a1 to the goal at time 0, when the invariant of l1 still disables the environment's edge. With LU-extrapolation IMITATOR loses the game, and calls its answer exact.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a1 to l2, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation LU
  options: -extrapolation LU
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  options:
  - -extrapolation LU
  features:
  - entry-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: option-mixes
  seed: 1640
  model: 746
