format: 1
cause: 7f0fcc47544a268d45edf79266f4420ba7866a74a32c8708aae95def4908774a
status: open
title: Timed EF stops at a goal that only some valuations meet in time
reason: At every p a run can go on through l1 and wait in l2 until time 1, so the answer is p >= 0. IMITATOR answers p >= 1, the valuations for which l1 will do. `process_state` in AlgoEUgen.ml explores no successor of a state that meets the goal, even if it does so within the interval for some valuations only. A trial fix confirmed this cause.
verdict: at p = 0, `EF` claims that the property fails; it holds
evidence: A run starts in l0, takes a0 to l1, takes a1 to l2, waits 1, which satisfies the predicate.
relation: referee
fault:
  kind: too-little
valuation:
  p: '0'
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
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
