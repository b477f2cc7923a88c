format: 1
cause: 42f5056f112628ac365635c46c1104c68a11f8bb12cb30942619ed4e1a38a94f
status: open
title: forall … instantiate passes the arguments in reverse order
reason: t1(i, 5) makes the guard 1 < 5, so the answer is True. IMITATOR makes it 5 < 1, and answers False. `forall_template_call` in ModelParser.mly lacks the `List.rev` that `template_call` has. A trial fix confirmed this cause.
verdict: the answer leaves out every valuation, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation: {}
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
