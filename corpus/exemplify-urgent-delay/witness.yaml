format: 1
cause: 231339b09dcdeb7e3d32ea5d8436cdf5578859ae9f535ce3a29a22de87edfe50
status: open
title: '#exemplify prints a run that waits in an urgent location'
reason: l1 is urgent, so a run must leave it at once. The printed run waits 1/2 there. `continuous_predecessors` in AlgoStateBased.ml lets time run backwards in every location, urgent or not. A trial fix confirmed this cause.
verdict: Run 1 has a step 2, to global_time = 1, that the model cannot take
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  said: from global_time = 0; s0 after 1/2; a2 after 1/2
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - an urgent location
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: example-runs
  seed: 3
  model: 109
