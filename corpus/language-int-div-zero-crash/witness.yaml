format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with `int_div` or `mod` by zero: Fatal exception `Division_by_zero`'
reason: The manual ("Runtime errors") promises an error for a division by zero, as `/` gives. `int_div` ends in an uncaught `Division_by_zero`, with no result file.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: this divides by zero)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal exception `Division_by_zero`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - '`int_div` or `mod` by zero'
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
