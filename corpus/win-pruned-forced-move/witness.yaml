format: 1
cause: aeb122175df38f552789e7b76900c59d9bb9d770416642f54477bd37e7d46472
status: open
title: Win prunes a location that the environment is forced to leave
reason: The invariant of l1 forces the environment into the goal, so the answer is True. IMITATOR answers False, and True with -no-coverage-pruning. `is_dead_lock` in AlgoPTG.ml takes a state without a controllable edge for lost, though a forced move may win it. A trial fix confirmed this cause.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a0 to l1, takes a1 to l2, the goal; the environment cannot leave the winning positions on the way.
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
  - deadline
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-dense-referee
  seed: 1
  model: 291
