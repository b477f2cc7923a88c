format: 1
cause: 2aacec9d1b0f11a734bc9e8707b4d6680600d02b9eef9fbe40f2f0cb64d76d63
status: open
title: Win misses valuations where the property holds, with -time-elapsing-after
reason: The controller waits until x = 1 and takes its edge to the goal. With this option the initial zone is x = 0 alone, where that edge is not enabled.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, waits 1, takes a0 to l1, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -time-elapsing-after
  options: -time-elapsing-after
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  options:
  - -time-elapsing-after
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: w
  seed: 1
  model: 3
