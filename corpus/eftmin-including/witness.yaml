format: 1
cause: 05fbf05d0456c1bf28fbb102b8129e9643b715b51334347493dd38f27adb80df
status: open
title: EFtmin with -comparison including skips a state whose zone has grown
reason: At every p the edges a3 and a4 reach l3 at time 0, so the answer is p >= 0. IMITATOR answers p >= 1. `explore_layer_bfs` in AlgoEFtminQueue.ml skips each state that it has visited, though the manual ("-comparison") has an enlarged one explored further. A trial fix confirmed this cause.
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
