format: 1
cause: ae94efdfa99d28d0e2752157e0ea6e76166446401ae43ac16abc78f918a4091b
status: open
title: -imi2imiprop drops the brackets of A & (B | C)
reason: No location accepts, so the answer is False. The export reads accepting && i = 1 || i = 2, and the answer on it is True. `string_of_state_predicate_factor` in ModelPrinter.ml prints a nested predicate without its brackets. A trial fix confirmed this cause.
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
