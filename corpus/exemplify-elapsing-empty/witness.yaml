format: 1
cause: afaecca792444c375a58d4959c72df3313dbb1043c24a953299be64bf2bdbd26
status: open
title: '#exemplify crashes, with -time-elapsing-after: Fatal exception `Lib.LinearConstraint.EmptyConstraint`'
reason: The only edge reaches the goal at once. With this option, IMITATOR picks a point from a set of predecessors that is empty.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -time-elapsing-after
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS -time-elapsing-after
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
  seed: 1
  model: 19
