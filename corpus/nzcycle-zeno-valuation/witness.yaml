format: 1
cause: ac972043ac36dad6bb0f4d5e183e75ff19e7b94689a054bb4d3624719d831bf5
status: open
title: NZCycle includes valuations whose only cycle is Zeno
reason: At p = 0 the invariant x <= p lets no time pass, so the answer is p > 0. IMITATOR answers p >= 0. `process_loop_constraint` in AlgoNZCUB.ml keeps all valuations of a cycle if time can pass on it for some. A trial fix confirmed this cause.
verdict: The answer includes p = 0, where it is false that some run takes edges for ever while time grows without bound
relation: referee
fault:
  kind: too-much
valuation:
  p: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p >= 0 (exact)
signature:
  analysis: cycle
  fault:
    kind: too-much
  options:
  - in NZCycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
