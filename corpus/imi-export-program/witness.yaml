format: 1
cause: 24aa9dd733f9c167a28fae239616f10a9d3d3bd02d9f6ff079507ef8cbddb363
status: open
title: -imi2IMI changes the answer, with a program beyond plain automata
reason: The manual says that -imi2IMI regenerates the model. The export of an `if` with an empty `then` loses its `else`, so v3 stays 0 and the goal is not reached. It also drops the brackets of a - (b - c).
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
  check: program-exports
  seed: 4
  model: 3
