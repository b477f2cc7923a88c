format: 1
cause: ba2fe76be381ec372eb8faafef371aa7bfea0a16ae6994964b4ee1b7afbcaf52
aliases:
- afaecca792444c375a58d4959c72df3313dbb1043c24a953299be64bf2bdbd26
- 4aa6723889a8138f9a0ac224f85aa1b6effdb1920acc1deb689845e147fc76be
status: open
title: '#exemplify crashes if -extrapolation or -dynamic-elimination widens a zone'
reason: The run a1, a2 reaches the goal at time 0, and should be printed. With -extrapolation M IMITATOR ends in an internal error. `concrete_run_of_symbolic_run` in AlgoStateBased.ml searches backwards from a point of the goal's zone, and no run leads to the points that the option has added. This cause is read from the source, and no fix was tried.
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
