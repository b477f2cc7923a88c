format: 1
cause: 42f5056f112628ac365635c46c1104c68a11f8bb12cb30942619ed4e1a38a94f
status: open
title: IMITATOR misreads a model, with several arguments in a `forall` over instances
reason: By the manual ("Model templates"), t1(i3, 0) gives i1 the index 2, so the invariant is x1 <= 2. Under `forall`, i1 gets the last argument instead.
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
  - in IMITATOR
  - several arguments in a `forall` over instances
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
