format: 1
cause: 27d2690161ced434d9e9e56b43cf433e3bfcc837b49cc1842d9f1a1ad17d7c6b
status: open
title: NZCycle misses valuations where the property holds
reason: A run can wait one unit, take the edge and reset the clock, for ever, so time grows without bound. IMITATOR answers False and calls that exact.
verdict: The answer leaves out the only valuation, though some run takes edges for ever while time grows without bound
evidence: A run starts in l1|early, waits 1, takes a2 to l1|late, waits 1, takes a2 to l1|late, from where it can repeat for ever.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: cycle
  fault:
    kind: too-little
  options:
  - in NZCycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: non-zeno
  seed: 1
  model: 1
