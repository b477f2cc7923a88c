format: 1
cause: 4f1466b048e580efaea6131ac823e54b7d5f1c28221d0d0b8417de3a655b4c0f
status: open
title: i := f() is refused as a cycle if f reads i
reason: The manual ("User-defined functions") forbids only recursion, and f1 calls nothing. So the answer is True. IMITATOR refuses the model. `model_cycle_infos` in ParsingStructureGraph.ml follows a function to the variables that it reads, and those to the functions that set them. A trial fix confirmed this cause.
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
