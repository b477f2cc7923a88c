format: 1
cause: c873d4afcb1a3e33a1038554b1765635147d97d4a6116b89b5cf4174bc08ec9f
status: open
title: PRP overlooks a goal that holds in the initial state
reason: The initial state accepts, so the valuations q >= 0 all reach the goal and are bad. IMITATOR calls them good. `try_termination_at_initial_state` in AlgoPRP.ml has its test the wrong way round, and looks at the initial state only if that is incompatible with the reference valuation. A trial fix confirmed this cause.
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
