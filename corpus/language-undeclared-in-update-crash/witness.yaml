format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with an undeclared name in an update or a function: Variable `ghost1` in `update` was not declared'
reason: The name is not declared, which the manual ("Variable names", "Type checking") requires. IMITATOR reports that, goes on, and ends in an internal error with no result file.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: unknown name `ghost1`; did you mean `i1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Variable `ghost1` in `update` was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an undeclared name in an update or a function
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
