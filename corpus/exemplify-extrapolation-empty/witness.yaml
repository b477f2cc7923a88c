format: 1
cause: afaecca792444c375a58d4959c72df3313dbb1043c24a953299be64bf2bdbd26
status: open
title: '#exemplify crashes, with -extrapolation M: Fatal exception `Lib.LinearConstraint.EmptyConstraint`'
reason: The only edge reaches the goal at time 0. Extrapolation adds points to the zone that no run reaches, and the point that IMITATOR picks has no predecessor.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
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
  check: every-pair
  seed: 1
  model: 91
