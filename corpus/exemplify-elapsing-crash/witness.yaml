format: 1
cause: a4e39d3a52f90e8460369b6829c25766b28d177eafbb427b7acb867360bc2166
aliases:
- 2ea0f300e4ba917b74d49e412a5499e16c08666819b2102af8800411803af8bb
- 2aacec9d1b0f11a734bc9e8707b4d6680600d02b9eef9fbe40f2f0cb64d76d63
status: open
title: -time-elapsing-after breaks analyses that need the delays within a zone
reason: 'The run a2, a1 reaches the goal, and should be printed. #exemplify ends in an internal error. `compute_new_constraint` in AlgoStateBased.ml then gives zones that hold only the moment of entry, while AF, DeadlockFree, Win, timed EF and #exemplify assume that time has passed in them. This cause is read from the source, and no fix was tried.'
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
