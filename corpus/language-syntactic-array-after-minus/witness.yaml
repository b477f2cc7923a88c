format: 1
cause: 611989218db47b5da706a496517dcdec69e250dfe74a9cfe602a43594db4cc41
status: open
title: IMITATOR refuses a valid model, with a syntactic array inside brackets or after a minus sign
reason: The manual ("Model templates") calls such arrays syntactic sugar for separate variables, and `-y` is a linear term. They are not expanded after a minus sign or inside brackets.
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
