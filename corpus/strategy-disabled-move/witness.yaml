format: 1
cause: bf2748732045548951a18604338de77a4d7d2ceb7dd2c2024182abc5f0cf9db5
status: open
title: The strategy of Win does not win
reason: At p = 1/2 the strategy takes a2, which resets y and so breaks the invariant y >= p of l2. The answer is right, since a3 wins. It is likely the fault of win-target-invariant.
verdict: The game can be won at p = 1/2, but not by following the printed strategy
relation: referee
fault:
  kind: too-much
valuation:
  p: 1/2
commands:
- command: imitator model.imi a.imiprop -verbose standard -no-var-autoremove
  options: -verbose standard -no-var-autoremove
  said: in l0 at p >= 0, a2 at p >= 0 & y >= 0; in l2 at p >= 0, a5 at p <= y & p >= 0
signature:
  analysis: game
  fault:
    kind: too-much
  options:
  - in The strategy of Win
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-strategy
  seed: 2
  model: 73
