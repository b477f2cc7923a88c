format: 1
cause: 5d2e151da337f70aab131c48e9ec5ef48349d880cff0fd6df2c7301e3451a51d
status: open
title: Timed AF holds if just some runs meet the goal within the interval
reason: A run can stay in l0 until time 2, so it misses the goal within [0, 1] and the answer is False. IMITATOR answers True. `au_rec` in AlgoAUgen.ml is content if some point of the goal's zone lies in the interval, though a run may enter the goal too late or leave it too early. A trial fix confirmed this cause.
verdict: '`AF` claims that the property holds; it fails'
evidence: A run starts in l0, and waits 3/2 before it takes a0 to l1.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-much
  features:
  - time-interval
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
