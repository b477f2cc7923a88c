format: 1
cause: 01cc90cad9545f6360c74e9ab0183074789fa01d8f56b4d1f67a061948c6225e
aliases:
- d9066c3a8d7edcd63f4bccf485a5beb3291fdf05efe81113a4a7f108d589f890
- 4c2e7ef0c8ec8836c65d9862203f1b7e50097184dcbb52aa4955f72ed422cbf3
status: open
title: -extrapolation LU gives wrong answers beyond reachability, labelled exact
reason: A run can wait in l1 past x = 0, where the invariant of l0 disables the only edge, so the answer is False. DeadlockFree answers True. `lu_extrapolation_of_x` in Extrapolation.ml adds clock values that preserve reachability only, and no other analysis refuses the option or warns of it. This cause is read from the source, and no fix was tried.
verdict: '`DeadlockFree` claims that the property holds; it fails'
evidence: A run starts in l0, takes a0 to l1, waits 1/2, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation LU
  options: -extrapolation LU
  said: True (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: deadlock
  fault:
    kind: too-much
  options:
  - -extrapolation LU
  features:
  - deadline
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: d
  seed: 2
  model: 94
