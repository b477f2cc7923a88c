format: 1
cause: 4c827f33bf01c44ebe69cf2e41cc51515f309d77ed8ecfea08a3c8b60d81fea7
status: open
title: The clock update x := 6 / r sets x to 6 * r
reason: r is 2, so x becomes 3, the guard x <= 3 holds and the answer is True. IMITATOR sets x to 12, and answers False. `inverse` in ExpressionReducer.ml inverts the coefficient of the divisor but not its variable, be that a named constant. A trial fix confirmed this cause.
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
  - a division by a name in a clock update
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
