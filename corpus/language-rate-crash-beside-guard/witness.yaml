format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
aliases:
- b4c5fa0baf9d06a12694f59f64b2ce2e4c3883975efc6681eae8c4e190b30e21
status: open
title: IMITATOR crashes on an invalid model, with a clock constraint that is not convex
reason: The rate p1 is not a constant. As in language-rate-crash, it is evaluated before the model is checked, which raises an exception where an error is due.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &)'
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
  - a clock constraint that is not convex
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: invalid-programs
  seed: 4
  model: 1330
