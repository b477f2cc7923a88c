format: 1
cause: c873d4afcb1a3e33a1038554b1765635147d97d4a6116b89b5cf4174bc08ec9f
status: open
title: PRP calls a reachable goal unreachable, with a goal that holds at the start
reason: The initial state accepts, so the goal is reachable at every valuation. PRP never tests the initial state, and calls the valuations good.
verdict: The answer says that the goal is unreachable at q = 0, which is false
relation: referee
fault:
  kind: too-little
valuation:
  q: '0'
commands:
- command: imitator model.imi a.imiprop -no-random
  options: -no-random
  said: q >= 0 (exact)
signature:
  analysis: inverse-method
  fault:
    kind: too-little
  options:
  - a goal that holds at the start
  - in PRP
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: preservation
  seed: 1
  model: 62
