format: 1
cause: 4f1466b048e580efaea6131ac823e54b7d5f1c28221d0d0b8417de3a655b4c0f
status: open
title: IMITATOR refuses a valid model, with a function that reads a variable set from its result
reason: 'The manual ("User-defined functions") forbids only functions that call themselves. This one calls nothing: it reads a variable that an update sets from its result.'
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Cycle found: `a1 -> f1 -> i1 -> f1`. Cycle dependencies are forbidden.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a function that reads a variable set from its result
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
