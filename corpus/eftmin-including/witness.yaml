format: 1
cause: 05fbf05d0456c1bf28fbb102b8129e9643b715b51334347493dd38f27adb80df
status: open
title: EFtmin misses valuations that are among the quickest, with -comparison including
reason: At p = 0 the edges a3 and a4 reach l3 at once. The manual ("-comparison") says that a state whose zone has grown is explored further, and EFtmin skips it as already visited.
verdict: The answer leaves out p = 0, which reaches the goal at time 0
relation: referee
fault:
  kind: too-little
valuation:
  p: '0'
commands:
- command: imitator model.imi a.imiprop -comparison including
  options: -comparison including
  said: p >= 1 (exact)
signature:
  analysis: minimal-time
  fault:
    kind: too-little
  options:
  - -comparison including
  - in EFtmin
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: optimum-referee
  seed: 820
  model: 125
