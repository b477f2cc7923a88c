format: 1
cause: abf83e6e175b56879add9ea04c31121f43249ddd37123c965aaf30efc498fe56
status: open
title: A whole number in a property is cut to 32 bits
reason: r is 1000000000, so r < 5000000000 holds and the answer is True. IMITATOR reads 705032704 for the bound, and answers False. `numconst_of_int` in NumConst.ml calls `Gmp.Q.from_int`, which keeps 32 bits in mlgmp 20021123, the version in the build tested. Another mlgmp may keep all. A trial fix confirmed this cause.
verdict: the answer leaves out every valuation, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a number beyond 32 bits in the property
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
