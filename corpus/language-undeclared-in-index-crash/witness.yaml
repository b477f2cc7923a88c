format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: IMITATOR crashes on an invalid model, with a name that may not be used, inside an index
reason: The name is not declared, which the manual ("Variable names", "Type checking") requires. The check for undeclared names does not look inside an index, and the type checker ends in an internal error.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: unknown name `ghost1`; did you mean `a1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Impossible to get the type of variable `ghost1` because it was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a name that may not be used, inside an index
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
