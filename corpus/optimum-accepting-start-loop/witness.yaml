format: 1
cause: 0d12a368c8f10e6515e2af0af56f463896bc61fcc9d594aa706f189bf77874b2
status: open
title: EFpmin or EFpmax misses a better value, with a goal that holds at the start
reason: The initial state accepts at every p, so p has no greatest value. Only the state after the loop is tested, as in optimum-accepting-start.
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
