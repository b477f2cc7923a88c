format: 1
cause: a3eacb57d7a4e1182e8ae7fd9b43b570278002693e2657a688fae6c2c27338ec
status: open
title: EFpmax crashes on a goal state that needs p = 0
reason: The goal is reached at p = 0 only, so that is the answer. IMITATOR ends in an internal error. `negate_inequality` in AlgoEFmax.ml expects an inequality, and 0 <= p <= 0 has become an equality. A trial fix confirmed this cause.
verdict: '`EFpmax` crashes'
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Error when trying to negate an inequality: equality found!'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Error when trying to negate an inequality: equality found! The constraint was:  p = 0'
signature:
  analysis: optimisation
  fault:
    kind: crash
    site: 'Fatal internal error: Error when trying to negate an inequality: equality found!'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: optimum
  seed: 1
  model: 128
