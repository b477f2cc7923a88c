format: 1
cause: d9066c3a8d7edcd63f4bccf485a5beb3291fdf05efe81113a4a7f108d589f890
status: open
title: DeadlockFree includes valuations where the property fails, with -extrapolation LU
reason: A run can wait in l1 until x = 1, where the only edge is disabled by the invariant of l0. LU-extrapolation keeps reachability only, and the answer is called exact all the same.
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
