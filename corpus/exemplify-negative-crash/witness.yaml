format: 1
cause: 003355a160e4bfa1bb5ab3a43fc0937e85c2ff6728edc61d2cac8255f8b4e50f
status: open
title: '#exemplify crashes: Fatal exception `Lib.LinearConstraint.EmptyConstraint`'
reason: The model is valid, and `#synth EF` gives p <= 2. For the second way to the goal, IMITATOR picks p = 3 as a valuation without that run, and crashes as it builds the impossible run.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: Fatal exception `Lib.LinearConstraint.EmptyConstraint`.
  options:
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 1016
  model: 177
