format: 1
cause: 85d2d66a7bf0d8dcc1bf2a8117e9faf78327a8c0fd7e1e799ffd1d1394795d9e
aliases:
- db53f00ee162511b4f951448aef30ae718e96b612edb8a30e25fcbcd5fd1d2f0
- bf2748732045548951a18604338de77a4d7d2ceb7dd2c2024182abc5f0cf9db5
status: open
title: Win counts clock values outside a location's invariant as winning
reason: At p = 0 the invariant x < p leaves no initial state, so the answer is p > 0. IMITATOR takes the excluded point x = p for won, and answers p >= 0. `backward` in AlgoPTG.ml takes the past of a winning zone without keeping it inside the zone of its state. A trial fix confirmed this cause.
verdict: at p = 0, `Win` claims a win; there is no initial state
relation: referee
fault:
  kind: no-initial-state
valuation:
  p: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p >= 0 (exact)
signature:
  analysis: game
  fault:
    kind: no-initial-state
  features:
  - deadline
  - strict-invariant
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-within-ef
  seed: 1
  model: 75
