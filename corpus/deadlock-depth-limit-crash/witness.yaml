format: 1
cause: 74fbe9de4f9021cc6cb63e18e6292537e34bf3ce6a71090096a7ea13ffa89df9
status: open
title: DeadlockFree crashes if the state space ends just at -depth-limit
reason: l0 has no edge, so the answer is False. IMITATOR ends in an internal error. `backward_underapproximation` in AlgoDeadlockFree.ml expects a list of unexplored states, which is not made if there are none. A trial fix confirmed this cause.
verdict: '`DeadlockFree` crashes'
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Impossible situation: unexplored_successors should not be undefined at that'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -depth-limit 1
  options: -depth-limit 1
  said: 'crashed: Fatal internal error: Impossible situation: unexplored_successors should not be undefined at that point (method backward_underapproximation)'
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: deadlock
  fault:
    kind: crash
    site: 'Fatal internal error: Impossible situation: unexplored_successors should not be undefined at that'
  options:
  - -depth-limit
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: truthful-labels
  seed: 1
  model: 205
