format: 1
cause: 75b7ec29b2e1a712de0d863b3828a9867e99180340194830bc3fb105ff17d45a
aliases:
- 8e033d71e740bb3469ccd0f9009091f05944251db157c9925c35b5af1a772845
status: open
title: Win misses valuations where the property holds, with two ways into one location (right with -no-coverage-pruning)
reason: Wherever the environment goes, the controller waits for 1, goes to l2 and enters the goal. l1 and l2 each have several zones, and the win is lost between them as in win-second-zone.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a1 to l2, takes a4 to l3, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop -no-coverage-pruning
  options: -no-coverage-pruning
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  cure: -no-coverage-pruning
  features:
  - join
  - cycle
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-late-referee
  seed: 100
  model: 26282
