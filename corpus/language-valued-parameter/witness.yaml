format: 1
cause: 5c7d835c304fc64f75682cdcc36b59f34cf8a66f41c1910b7ef7a9fa2a39b53c
status: open
title: IMITATOR refuses a valid model, with a parameter with a value outside a clock constraint
reason: 'The manual ("Global constants") says that `p = 2 : parameter` is the same as writing 2 for p everywhere. Outside clock constraints it is still checked as a parameter.'
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Variable `c1` is a parameter. Only discrete can be used in property.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a parameter with a value outside a clock constraint
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
