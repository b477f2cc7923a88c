format: 1
cause: 85d2d66a7bf0d8dcc1bf2a8117e9faf78327a8c0fd7e1e799ffd1d1394795d9e
aliases:
- db53f00ee162511b4f951448aef30ae718e96b612edb8a30e25fcbcd5fd1d2f0
- bf2748732045548951a18604338de77a4d7d2ceb7dd2c2024182abc5f0cf9db5
status: open
title: Win counts clock values outside a location's invariant as winning
reason: The answer p >= 0 is right, since a3 wins. But the strategy takes a2, which resets y, so that the invariant y >= p of l2 disables it at every p > 0. IMITATOR takes l2 for won at y < p too. `backward` in AlgoPTG.ml takes the past of a winning zone without keeping it inside the zone of its state. A trial fix confirmed this cause.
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
