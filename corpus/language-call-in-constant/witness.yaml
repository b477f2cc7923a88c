format: 1
cause: 939ed07563a296e7d99681d0901ee5d2d93af7d9e5884d39db789d41924303b5
status: open
title: IMITATOR refuses a valid model, with a call in a constant
reason: The grammar in the manual gives a constant any global expression as its value, which includes the built-in functions. The same term is accepted as an initial value.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Function `pow` is undefined.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a call in a constant
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
