format: 1
cause: 85d2d66a7bf0d8dcc1bf2a8117e9faf78327a8c0fd7e1e799ffd1d1394795d9e
status: open
title: Win includes valuations where the property fails, with an invariant that blocks entry
reason: The controller cannot enter l2 before time 1, and at time 1 the environment escapes to l1, winning the tie. IMITATOR lets the winning zone of l2 reach below its invariant.
verdict: '`Win` claims a win; the game is lost'
evidence: A run starts in l0, waits 1, takes a0 to l1, waits 1/2, where no edge is enabled, now or later.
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
  - entry-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-late-referee
  seed: 1
  model: 143
