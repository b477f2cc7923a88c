format: 1
cause: f048bd75829a12b59144eafcecf35dab9f1fab79b3e1d3d623777a438fbfa028
status: open
title: Win misses a forced move where no time can pass at all
reason: Time cannot pass in l0, so the environment must take its edge to the goal and the answer is True. IMITATOR answers False. `save_forced_moves` in AlgoPTG.ml looks for deadlines among the inequalities of a zone, and finds none in the equality x = 0. A trial fix confirmed this cause.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a0 to l1, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  features:
  - deadline
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-referee
  seed: 1
  model: 6
