format: 1
cause: a2917cc129d6d5de184f18f8582b93cd76b78b873d80a48b86a9bd747149d187
status: open
title: IMITATOR misreads a model, with a minus sign in a template or under a quantifier
reason: The manual ("Model templates") says that a template is written out as an ordinary automaton. This one sets i1 to -1, so the guard i1 < 0 holds. Instantiation drops the minus sign.
verdict: the answer leaves out p1 = 1, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation:
  p1: '1'
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a minus sign in a template or under a quantifier
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
