format: 1
cause: 75b7ec29b2e1a712de0d863b3828a9867e99180340194830bc3fb105ff17d45a
aliases:
- 8e033d71e740bb3469ccd0f9009091f05944251db157c9925c35b5af1a772845
- e59ee54491bc311798e41da8a84a6356deb483a98561ec93940ba6213c3c3b78
status: open
title: Win loses a game in which one location has two zones
reason: The controller waits for 1, goes to l1, resets x and enters the goal, so the answer is True. l1 has the zones x >= 1 and x >= 0, and IMITATOR answers False. `process_convex_winning_move` in AlgoPTG.ml reports a win as new only if it is new for the location, so a state does not pass on what another state of its location has won before. A trial fix confirmed this cause.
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
