format: 1
cause: f451becdc85a0252b380eb8a7d9a91b6ec318d402e30a4ada40047f3b01b1209
status: open
title: EFtmin crashes if the initial state is in the goal
reason: The initial state accepts, so the least time is 0 and the answer is True. IMITATOR ends in an internal error. `explore_layer_bfs` in AlgoEFtminQueue.ml sets `best_time_bound` for successors only. A trial fix confirmed this cause.
verdict: '`EFtmin` crashes'
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Should not find better best_time_bound while exploring the source'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Should not find better best_time_bound while  exploring the source state (assuming init is not target), time: 0. best_time: 1.79769313487e+308'
signature:
  analysis: minimal-time
  fault:
    kind: crash
    site: 'Fatal internal error: Should not find better best_time_bound while exploring the source'
  features:
  - starts-in-goal
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: minimal-time
  seed: 1
  model: 155
