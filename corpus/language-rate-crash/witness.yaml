format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: IMITATOR crashes on an invalid model, with a rate that is not a constant number
reason: The manual ("Flows and stopwatches") allows only constant rates. IMITATOR ends in an uncaught `Failure`.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 3: unknown name `r1`; did you mean `x1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[eval_boolean_expression]: Trying to evaluate an expression whose value is not known at compile time.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a rate that is not a constant number
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
