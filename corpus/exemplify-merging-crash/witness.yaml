format: 1
cause: a563786a5ad19eb4ce2152b8d170f8316de56c7f7b4c81bf09ca6a4f6aa07683
status: open
title: '#exemplify crashes: Empty constraint found when picking a point in the predecessors of n+1'
reason: The edge a2 reaches the goal at once. With the default merging and inclusion, against which IMITATOR warns, the search backwards for concrete clock values ends in an internal error.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Empty constraint found when picking point in the predecessors'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Empty constraint found when picking a point in the predecessors of n+1!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: Empty constraint found when picking point in the predecessors'
  options:
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 5
  model: 1586
