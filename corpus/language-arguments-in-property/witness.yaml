format: 1
cause: 3a514e4438fa4467c751c514b368cc36ad1fa1d872988d43df896a63c3a8276d
status: open
title: 'IMITATOR crashes, with a function with arguments or local variables in the property: fake local discrete setter should not be called in DiscreteExpressionEvaluator.match_state_predicate'
reason: 'The function is valid by the manual ("User-defined functions") and has no side effect. The property is accepted, though the manual lists no calls there, and then the analysis ends in an internal error: properties have no room for arguments or local variables.'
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
