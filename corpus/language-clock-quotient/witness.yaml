format: 1
cause: 4c827f33bf01c44ebe69cf2e41cc51515f309d77ed8ecfea08a3c8b60d81fea7
status: open
title: IMITATOR misreads a model, with a division by a name in a clock update
reason: By the manual ("Updates"), the clock is set to 6 / 2 = 3. The simplification of clock updates inverts the divisor's factor but not the variable, and swaps it with the dividend.
verdict: the answer leaves out p1 = 3, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation:
  p1: '3'
commands:
- command: imitator model.imi a.imiprop
  said: p1 >= 12 (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a division by a name in a clock update
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
