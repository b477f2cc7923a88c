format: 1
cause: 27d2690161ced434d9e9e56b43cf433e3bfcc837b49cc1842d9f1a1ad17d7c6b
status: open
title: NZCycle misses a cycle whose guard bounds a clock from above
reason: A run can wait 1, take the edge and reset y, for ever, so the answer is True. IMITATOR answers False. `convert_inequality_list_2_tuple_list` in CUBchecker.ml gets each bound negated from `clock_guard_of_linear_inequality`, so the guard y <= 1 becomes the invariant y <= -1 of the transformed model. A trial fix confirmed this cause.
verdict: The answer leaves out the only valuation, though some run takes edges for ever while time grows without bound
evidence: A run starts in l1, waits 1, takes a2 to l1, from where it can repeat for ever.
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
