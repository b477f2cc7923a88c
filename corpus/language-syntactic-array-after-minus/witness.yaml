format: 1
cause: 611989218db47b5da706a496517dcdec69e250dfe74a9cfe602a43594db4cc41
status: open
title: -y[0] is refused if y is a syntactic array
reason: By the manual ("Model templates") y1[0] is a clock like any other, so the answer is True. IMITATOR says that y1 was not declared. `expand_parsed_discrete_factor` in Templates.ml does not look behind a minus sign or inside brackets. A trial fix confirmed this cause.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: The variable `y1` used in a boolean expression was not declared.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a syntactic array inside brackets or after a minus sign
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
