format: 1
cause: f4fef0e1aede7261173beb061537e8efbf55504c1b46979d9b3ae0c29b486a04
status: fixed
title: AF includes valuations that have no initial state
reason: At p > 0 the invariant of l0 leaves no initial state, and at p = 0 no run accepts, so the answer is False. IMITATOR answered p > 0 until 662f72ba.
verdict: at p = 1, `AF` claims that the property holds; there is no initial state
relation: referee
fault:
  kind: no-initial-state
valuation:
  p: '1'
commands:
- command: imitator model.imi a.imiprop
  said: p > 0 (exact)
signature:
  analysis: unavoidability
  fault:
    kind: no-initial-state
  features:
  - entry-invariant
origin:
  imitator:
    name: IMITATOR 3.4-beta "Cheese Durian"
    commit: cf24b4c13a5363d39b0cfc8afc5c1734617926c5
  check: af-referee
  seed: 1
  model: 3
