format: 1
cause: 2302b61e0b70b78409fec402b6f97c9a0d0541484475c8e82cf6d01da16bcdde
status: open
title: Win loses a game that starts in the goal
reason: The initial state accepts, so the answer is True. IMITATOR answers False. `compute_PTG` in AlgoPTG.ml marks the initial state as won but does not set `init_winning_zone_changed`, so the result is never updated. A trial fix confirmed this cause.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop -PTG-propagate
  options: -PTG-propagate
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  cure: -PTG-propagate
  features:
  - starts-in-goal
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-referee
  seed: 1
  model: 0
