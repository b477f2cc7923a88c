format: 1
cause: 5bc873cb404c0a0d0977b9c4f42b9a12d6154ef5b52147ab1ea4012535029c38
status: open
title: Win takes the bound on a stopped clock for a deadline
reason: x is stopped, so time passes for ever in l0, the environment need never move and the answer is False. IMITATOR has it forced to move at x = 1, and answers True. `save_forced_moves` in AlgoPTG.ml takes each upper bound of a zone for a deadline, whether or not its clock runs. A trial fix confirmed this cause.
verdict: '`Win` claims a win; the game is lost'
evidence: A run starts in l0, where nothing stops it from waiting for ever.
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
  - rates
  - initial-clocks
  - environment-edge
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
