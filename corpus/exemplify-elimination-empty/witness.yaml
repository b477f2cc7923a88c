format: 1
cause: 4aa6723889a8138f9a0ac224f85aa1b6effdb1920acc1deb689845e147fc76be
status: open
title: '#exemplify crashes, with -dynamic-elimination: Fatal exception `Lib.LinearConstraint.EmptyConstraint`'
reason: The edge a5 reaches the goal at once. The option drops x from the zone of the goal, so the point that IMITATOR picks there has no predecessor.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -dynamic-elimination
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -dynamic-elimination
  said: 'crashed: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
  options:
  - an option that changes the zones
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: example-runs
  seed: 3
  model: 189
