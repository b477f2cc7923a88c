format: 1
cause: fc9fc60ce471b3a91a5d6a3b11b8e54e14683ff979129e62b2eb5fe784590a2e
status: open
title: Win calls an answer exact that -depth-limit cut short
reason: Two controllable edges lead to the goal, and the limit stops the search short of it. So False is an under-approximation. IMITATOR calls it exact. `stateSpacePTG_full` in AlgoPTG.ml stops at the limit without recording it in the termination status. A trial fix confirmed this cause.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a0 to l1, takes a1 to l2, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -depth-limit 1
  options: -depth-limit 1
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  options:
  - -depth-limit
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-truthful-labels
  seed: 1
  model: 99
