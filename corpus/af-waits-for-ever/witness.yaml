format: 1
cause: 758fbd998c60639d7424938d1ddd815034828bc35e552da43de41ce555d6c5ed
status: open
title: AF ignores runs that wait for ever
reason: Nothing makes a run leave l0, so one stays there for ever and the answer is False. IMITATOR counts only the runs that take the edge, and answers True. `au_rec` in AlgoAUgen.ml looks for deadlocks and cycles, and never asks whether time can pass for ever. A trial fix confirmed this cause.
verdict: '`AF` claims that the property holds; it fails, because a run may wait for ever beside an enabled edge'
evidence: A run starts in l0, where nothing stops it from waiting for ever.
relation: referee
fault:
  kind: waits-for-ever
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: unavoidability
  fault:
    kind: waits-for-ever
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: au-referee
  seed: 1
  model: 5
