format: 1
cause: db53f00ee162511b4f951448aef30ae718e96b612edb8a30e25fcbcd5fd1d2f0
status: open
title: Win includes valuations with no initial state, with a location where time stops
reason: At p = 0 the invariant x < p leaves no initial state. IMITATOR counts the excluded boundary x = p as a position that the environment is forced to leave.
verdict: at p = 0, `Win` claims a win; there is no initial state
relation: referee
fault:
  kind: no-initial-state
valuation:
  p: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p >= 0 (exact)
signature:
  analysis: game
  fault:
    kind: no-initial-state
  features:
  - deadline
  - strict-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-within-ef
  seed: 1
  model: 75
