format: 1
cause: 87ae3fccfbf7726d7df20e93347450db93feeceb803462c9a40d4ff32cda6507
status: open
title: Win forces an edge that the invariant of its target disables
reason: After any delay the invariant of l1 disables the edge, so the environment waits into a deadlock and the answer is False. IMITATOR answers True. `save_forced_moves` in AlgoPTG.ml tells whether an edge is enabled by its guard alone. A trial fix confirmed this cause.
verdict: '`Win` claims a win; the game is lost'
evidence: A run starts in l0, waits 1, where no edge is enabled, now or later.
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
  - deadline
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-within-ef
  seed: 6
  model: 985
