format: 1
cause: 01cc90cad9545f6360c74e9ab0183074789fa01d8f56b4d1f67a061948c6225e
aliases:
- d9066c3a8d7edcd63f4bccf485a5beb3291fdf05efe81113a4a7f108d589f890
- 4c2e7ef0c8ec8836c65d9862203f1b7e50097184dcbb52aa4955f72ed422cbf3
status: open
title: -extrapolation LU gives wrong answers beyond reachability, labelled exact
reason: The controller takes a1 to the goal at time 0, when the invariant of l1 still disables the other edge, so the answer is True. Win answers False. `lu_extrapolation_of_x` in Extrapolation.ml adds clock values that preserve reachability only, and no other analysis refuses the option or warns of it. This cause is read from the source, and no fix was tried.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a1 to l2, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation LU
  options: -extrapolation LU
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  options:
  - -extrapolation LU
  features:
  - entry-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: option-mixes
  seed: 1640
  model: 746
