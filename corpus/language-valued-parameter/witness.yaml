format: 1
cause: 5c7d835c304fc64f75682cdcc36b59f34cf8a66f41c1910b7ef7a9fa2a39b53c
status: open
title: A parameter with a value is refused where a constant is accepted
reason: 'By the manual ("Global constants"), c1 = 2 : parameter is the same as writing 2 for c1, so the answer is True. IMITATOR refuses the property. `is_only_discrete` in ParsingStructureMeta.ml goes by the declared type of a name, even if it is a constant. A trial fix confirmed this cause.'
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
