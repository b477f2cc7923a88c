format: 1
cause: 59a8e677caa7d08e84a834ea8fe294676e8d6458c02c60ab1e032a7b4a85a222
status: open
title: Win misses valuations where the property holds, with -comparison doubleinclusion
reason: The controller can always go through l1. With double inclusion, the larger zone of l2 replaces the one for p = 0, and its win is not passed back. IMITATOR warns of this option.
verdict: at p = 5/2, `Win` claims a loss; the game is won (IMITATOR warns that these options may make the result incorrect)
evidence: A run starts in l0, takes a1 to l1, takes a2 to l2, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation:
  p: 5/2
commands:
- command: imitator model.imi a.imiprop -comparison doubleinclusion
  options: -comparison doubleinclusion
  said: p = 0 (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: p >= 0 (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  options:
  - -comparison doubleinclusion
  warned: true
  features:
  - join
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-dense-referee
  seed: 1
  model: 466
