format: 1
cause: 5d2e151da337f70aab131c48e9ec5ef48349d880cff0fd6df2c7301e3451a51d
status: open
title: AF includes valuations where the property fails, with a time interval
reason: A run can enter l1 at time 0 and then loop without delay, so it never accepts at time 1 or later. IMITATOR is content if some point of the goal's zone lies in the interval.
verdict: '`AF` claims that the property holds; it fails'
evidence: A run starts in l0, takes a0 to l1, waits 1/2, takes a1 to l1, from where it can repeat for ever.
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
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: timed-af-referee
  seed: 1
  model: 262
