format: 1
cause: ba2fe76be381ec372eb8faafef371aa7bfea0a16ae6994964b4ee1b7afbcaf52
status: open
title: '#exemplify crashes, with -time-elapsing-after: Empty constraint found when picking a point in the predecessors of n+1'
reason: The run a2, a1 reaches the goal at once. With this option a zone is kept before time passes, and the search backwards for concrete clock values finds none in it.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Empty constraint found when picking point in the predecessors'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -time-elapsing-after
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -time-elapsing-after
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
  check: example-runs
  seed: 1
  model: 58
