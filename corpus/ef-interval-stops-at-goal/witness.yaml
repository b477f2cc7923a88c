format: 1
cause: 7f0fcc47544a268d45edf79266f4420ba7866a74a32c8708aae95def4908774a
status: open
title: EF misses valuations where the property holds, with a time interval
reason: A run passes through l1 early, resets x on the way back, and so can be in l1 again at any later time. IMITATOR explores no successor of a state that meets the goal for some valuations.
verdict: at p = 1/2, `EF` claims that the property fails; it holds
evidence: A run starts in l0, takes a0 to l1, waits 1/2, takes a1 to l0, takes a0 to l1, waits 1/2, which satisfies the predicate.
relation: referee
fault:
  kind: too-little
valuation:
  p: 1/2
commands:
- command: imitator model.imi a.imiprop
  said: p >= 1 (exact)
signature:
  analysis: reachability
  fault:
    kind: too-little
  features:
  - time-interval
  - deadline
  - join
  - reset
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: timed-ef-referee
  seed: 6
  model: 1172
