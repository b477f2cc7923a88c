format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: IMITATOR crashes on an invalid model, with a Boolean or binary literal in a clock constraint
reason: The manual ("Linear constraints") compares a clock only with rational terms. IMITATOR converts the literal before it checks its type, and ends in an internal error.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: expected a number, found a condition)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Unable to convert True to rational NumConst.t value'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a Boolean or binary literal in a clock constraint
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
