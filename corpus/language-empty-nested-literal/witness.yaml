format: 1
cause: a1c29774e0faaaf6c80c606c105619c6c21c2dad58372642baa5cb85de96d93d
status: open
title: queue() is refused as the value of a queue of lists
reason: The manual ("Queues") makes queue() a queue of any type, so the answer is True. IMITATOR reports a type error. `type_check_collection` in ExpressionConverter.ml gives an empty collection the innermost type of its variable as the type of its elements. A trial fix confirmed this cause.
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
