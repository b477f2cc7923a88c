format: 1
cause: 817047713db463b8649f594fba541d17299d55409afd20bbcc4f10c89daffc08
aliases:
- b77b6e4a706b45659dc338bed365e1382a215d6a2d3917e84e9a43226bf401dd
status: open
title: -imi2imiprop writes the step of a cartography without "step ="
reason: The export of BCcover should end in step = 1. It ends in 1, which is a syntax error to IMITATOR. `string_of_abstract_property` in ModelPrinter.ml prints the step as a bare number for each kind of cartography. A trial fix confirmed this cause.
verdict: IMITATOR does not accept its own export
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop -no-random -imi2imiprop
  options: -no-random
  said: Parsing error in file `property.imiprop` near `  p = 0,` at line 8.
signature:
  analysis: inverse-method
  fault:
    kind: refusal
  options:
  - Cartography
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 1
  model: 47
