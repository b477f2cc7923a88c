format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with a constant division by zero: killed by SIGFPE'
reason: The manual ("Runtime errors") promises an error for a division by zero. The type checker divides the two literals, and the process is killed.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 7: this divides by zero)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: killed by SIGFPE'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a constant division by zero
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
