format: 1
cause: 24aa9dd733f9c167a28fae239616f10a9d3d3bd02d9f6ff079507ef8cbddb363
status: open
title: -imi2IMI writes the then branch of an if in place of its else branch
reason: i is 0, so the else branch sets it to 4 and the answer is True. In the export both branches set i to 2, and the answer on it is False. `string_of_seq_code_bloc` in ModelPrinter.ml prints `then_bloc` after `else`. A trial fix confirmed this cause.
verdict: The answer is another with the export than without
evidence: |
  - True
  + False
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2IMI -no-var-autoremove
  options: -no-var-autoremove
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a program beyond plain automata
  - in -imi2IMI
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
