format: 1
cause: 3ccf1746836938b4d1b718c0816c5e26d72987e8f0e723d3c66a98a06dec96bc
aliases:
- 0d12a368c8f10e6515e2af0af56f463896bc61fcc9d594aa706f189bf77874b2
status: open
title: EFpmin and EFpmax overlook a goal that holds in the initial state
reason: The initial state accepts at every p, so the least p is 0. EFpmin answers False. `process_state` in AlgoEFopt.ml is called on successors only, never on the initial state. A trial fix confirmed this cause.
verdict: 'at p = 0, the answers break the rule that the second answer is the part of the first where the parameter is optimal. This is a disagreement only: the referee cannot say which is wrong'
relation: optimum
fault:
  kind: disagreement
valuation:
  p: '0'
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
- command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: optimisation
  fault:
    kind: disagreement
  law: optimum
  features:
  - starts-in-goal
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: optimum
  seed: 1
  model: 85
