format: 1
cause: ae94efdfa99d28d0e2752157e0ea6e76166446401ae43ac16abc78f918a4091b
status: open
title: -imi2imiprop changes the answer, with a program beyond plain automata
reason: The manual says that -imi2imiprop regenerates the property. The export drops the brackets round a disjunction, so the goal `accepting & (A | B)` becomes `accepting & A | B`, which holds in a model with no accepting location.
verdict: The answer is another with the export than without
evidence: |
  - False
  + True
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2imiprop
  said: True (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a program beyond plain automata
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: program-exports
  seed: 412
  model: 28
