format: 1
cause: db2fefe67e1e84b7f92cca5fbbfdca1df97e9892124a6090ac5e81ed16b57258
status: open
title: -imi2IMI drops the brackets of a - (b - c)
reason: 5 - (3 - 1) is 3, so the answer is True. The export reads 5 - i - j = 3, and the answer on it is False. `customized_string_of_int_arithmetic_expression` in DiscreteExpressions.ml puts no brackets round the right side of a difference, nor does its twin for rationals. A trial fix confirmed this cause.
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
