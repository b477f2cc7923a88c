format: 1
cause: 5bc873cb404c0a0d0977b9c4f42b9a12d6154ef5b52147ab1ea4012535029c38
status: open
title: Win includes valuations where the property fails, with a stopwatch or flow
reason: x is stopped, so time passes for ever in l0 and the environment need never move. IMITATOR takes the bound that x starts with for a deadline that forces the edge.
verdict: '`Win` claims a win; the game is lost'
evidence: A run starts in l0, where nothing stops it from waiting for ever.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-much
  features:
  - rates
  - initial-clocks
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
