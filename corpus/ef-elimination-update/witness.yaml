format: 1
cause: 21760a98ef213559f9dfe147d89d98f5023adf91d679c92a39366fe96f594bf4
status: open
title: -dynamic-elimination forgets a clock that only an update reads
reason: x := x + 1 makes x at least 1, so l1 with its invariant x <= 0 cannot be entered and the answer is False. With the option, IMITATOR answers True. `find_useless_clocks_in_automata` in ClocksElimination.ml takes every update of a clock for a reset, and so drops x in l0. This is read from the source; no fix was tried.
verdict: '`EF` claims that the property holds; it fails'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop -dynamic-elimination
  options: -dynamic-elimination
  said: True (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - -dynamic-elimination
  features:
  - clock-update
  - deadline
  - reset
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: examples
  seed: 4
  model: 8105
