format: 1
cause: 59a8e677caa7d08e84a834ea8fe294676e8d6458c02c60ab1e032a7b4a85a222
status: open
muted: IMITATOR warns that this value of -comparison may make the result of Win incorrect.
title: Win misses wins with -comparison doubleinclusion
reason: The controller can always go through l1, so the answer is p >= 0. The larger zone of l2 replaces the one for p = 0, and IMITATOR answers p = 0. `stateSpacePTG_OTF` in AlgoPTG.ml takes a state whose zone was replaced by a larger one for explored.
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
