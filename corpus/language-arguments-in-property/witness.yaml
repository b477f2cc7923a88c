format: 1
cause: 3a514e4438fa4467c751c514b368cc36ad1fa1d872988d43df896a63c3a8276d
status: open
title: A function with an argument crashes in a property
reason: f1(True) holds, so the answer is True, or an error message, since the manual lists no calls in properties. IMITATOR accepts the property, and ends in an internal error. `match_state_predicate` in DiscreteExpressionEvaluator.ml has no table for arguments and local variables. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: fake local discrete setter should not be called in'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: fake local discrete setter should not be called in DiscreteExpressionEvaluator.match_state_predicate'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: fake local discrete setter should not be called in'
  options:
  - a function with arguments or local variables in the property
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
