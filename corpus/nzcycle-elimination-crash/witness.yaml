format: 1
cause: 19ac36b7ae3d4b612d1ce5d51ac239670bb91a9bd5e646a8e721c1c76767f5d3
status: open
title: NZCycle crashes with -dynamic-elimination
reason: The loop can be taken for ever while time passes, so the answer is True. IMITATOR ends in an uncaught `Invalid_argument`. `prepare_clocks_elimination` in ClocksElimination.ml is called on the original model only, while NZCycle explores a transformed one with more locations. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Invalid_argument` exception: `index out of bounds`'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -dynamic-elimination
  options: -dynamic-elimination
  said: 'crashed: `Invalid_argument` exception: `index out of bounds`'
signature:
  analysis: cycle
  fault:
    kind: crash
    site: '`Invalid_argument` exception: `index out of bounds`'
  options:
  - -dynamic-elimination
  - in NZCycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: non-zeno
  seed: 1
  model: 80
