format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with `<>` on a clock or parameter: Internal error while parsing the input model and the property: Inequality <> not yet supported'
reason: The manual ("Linear constraints") has no `<>` between linear terms. IMITATOR ends in an internal error.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Inequality <> not yet supported'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - '`<>` on a clock or parameter'
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
