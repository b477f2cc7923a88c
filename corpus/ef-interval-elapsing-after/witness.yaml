format: 1
cause: 7f0fcc47544a268d45edf79266f4420ba7866a74a32c8708aae95def4908774a
status: open
title: EF misses valuations where the property holds, with -time-elapsing-after
reason: A run can wait in the goal until the interval begins. With this option the zone of the goal holds only the moment of entry.
verdict: '`EF` claims that the property fails; it holds'
evidence: A run starts in l0, takes a0 to l1, waits 1, which satisfies the predicate.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -time-elapsing-after
  options: -time-elapsing-after
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: reachability
  fault:
    kind: too-little
  options:
  - -time-elapsing-after
  features:
  - time-interval
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
