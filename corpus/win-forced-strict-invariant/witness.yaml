format: 1
cause: fa24d167ab2e1ab55a5493a183ddd4c0ce6b0157553ddfa3e2c60a0340943e52
status: open
title: Win forces an edge that opens only at the bound of a strict invariant
reason: At p = 1 the edge needs x >= 1 and the invariant allows only x < 1, so the goal is never reached and the game is lost. IMITATOR claims a win, also once it no longer forces edges that the invariant of their target disables. `save_forced_moves` in AlgoPTG.ml is the likely place. No fix was tried.
verdict: at p = 1, `Win` claims a win; the game is lost
evidence: A run starts in l0, waits 1/2, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation:
  p: '1'
commands:
- command: imitator model.imi a.imiprop
  said: p <= 1 & p >= 0 (exact)
signature:
  analysis: game
  fault:
    kind: too-much
  features:
  - deadline
  - strict-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: one-clock-games
  seed: 11
  model: 425
