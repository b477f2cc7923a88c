format: 1
cause: a1c29774e0faaaf6c80c606c105619c6c21c2dad58372642baa5cb85de96d93d
status: open
title: IMITATOR refuses a valid model, with an empty literal inside a larger term
reason: The manual ("Queues") types `queue()` as a queue of any type, and allows queues of lists. It is typed as a queue of the innermost type instead.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Type error: Variable `s1` of type bool list queue is not compatible with expression `queue([])` of type bool queue.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - an empty literal inside a larger term
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
