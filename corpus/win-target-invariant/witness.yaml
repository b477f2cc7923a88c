format: 1
cause: 85d2d66a7bf0d8dcc1bf2a8117e9faf78327a8c0fd7e1e799ffd1d1394795d9e
aliases:
- db53f00ee162511b4f951448aef30ae718e96b612edb8a30e25fcbcd5fd1d2f0
- bf2748732045548951a18604338de77a4d7d2ceb7dd2c2024182abc5f0cf9db5
status: open
title: Win counts clock values outside a location's invariant as winning
reason: The controller cannot enter l2 before time 1, and at time 1 the environment escapes to l1, winning the tie. So the answer is False. IMITATOR takes l2 for won at x < 1 too, and answers True. `backward` in AlgoPTG.ml takes the past of a winning zone without keeping it inside the zone of its state. A trial fix confirmed this cause.
verdict: '`Win` claims a win; the game is lost'
evidence: A run starts in l0, waits 1, takes a0 to l1, waits 1/2, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-much
  features:
  - entry-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-late-referee
  seed: 1
  model: 143
