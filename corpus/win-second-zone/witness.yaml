format: 1
cause: 75b7ec29b2e1a712de0d863b3828a9867e99180340194830bc3fb105ff17d45a
status: open
title: Win misses valuations where the property holds, with two ways into one location
reason: The controller waits for 1, goes to l1, resets x and enters the goal. l1 has two zones, and IMITATOR does not pass a win back from one if the other has already won the same clock values.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, waits 1, takes a0 to l1, takes a2 to l1, takes a1 to l2, the goal; the environment cannot leave the winning positions on the way.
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
  - join
  - reset
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-options
  seed: 6
  model: 1225
