format: 1
cause: a563786a5ad19eb4ce2152b8d170f8316de56c7f7b4c81bf09ca6a4f6aa07683
aliases:
- 003355a160e4bfa1bb5ab3a43fc0937e85c2ff6728edc61d2cac8255f8b4e50f
status: open
muted: 'IMITATOR warns of merging and inclusion with #exemplify, and its manual says to turn both off. Then it does not crash.'
title: '#exemplify crashes with merging and inclusion, which are on by default'
reason: The edge a2 reaches the goal, and with -merge none -comparison equality that run is printed. Without them IMITATOR ends in an internal error. `concrete_run_of_symbolic_run` in AlgoStateBased.ml needs the exact zones along a run.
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
  warned: true
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 5
  model: 1586
