format: 1
cause: 22b0d8abe58a5b91668994fad0136f926147b90e61395a26bbbb074ea4957c75
status: open
title: IMITATOR refuses a valid model, with a local variable that nothing reads, set from a name with no other use
reason: The model is valid by the manual ("User-defined functions"). The function is removed as unused, while the declaration that calls it stays.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Function `f1` in `update` was not declared.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a local variable that nothing reads, set from a name with no other use
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
