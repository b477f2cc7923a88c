format: 1
cause: 3ccf1746836938b4d1b718c0816c5e26d72987e8f0e723d3c66a98a06dec96bc
aliases:
- 0d12a368c8f10e6515e2af0af56f463896bc61fcc9d594aa706f189bf77874b2
status: open
title: EFpmin and EFpmax overlook a goal that holds in the initial state
reason: The initial state accepts at every p, so p has no greatest value. EFpmax answers p = 1, the greatest that takes the loop. `process_state` in AlgoEFopt.ml is called on successors only, never on the initial state. A trial fix confirmed this cause.
verdict: The goal is reachable at p = 2, and the answer has no `p` as good
relation: referee
fault:
  kind: too-little
valuation:
  p: '2'
commands:
- command: imitator model.imi a.imiprop
  said: p = 1 (exact)
signature:
  analysis: optimisation
  fault:
    kind: too-little
  options:
  - a goal that holds at the start
  - in EFpmin or EFpmax
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 5
  model: 2490
