format: 1
cause: ba2fe76be381ec372eb8faafef371aa7bfea0a16ae6994964b4ee1b7afbcaf52
status: open
title: '#exemplify crashes, with -extrapolation M: Empty constraint found when picking a point in the predecessors of n+1'
reason: The run a1, a2 reaches the goal at time 0. Extrapolation adds points to the zones that no run reaches, and IMITATOR looks for a run to one of them.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Empty constraint found when picking point in the predecessors'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -extrapolation M
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -extrapolation M
  said: 'crashed: Fatal internal error: Empty constraint found when picking a point in the predecessors of n+1!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: Empty constraint found when picking point in the predecessors'
  options:
  - an option that changes the zones
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 1
  model: 214
