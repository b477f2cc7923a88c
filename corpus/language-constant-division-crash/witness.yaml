format: 1
cause: 818ca0bcb65ba0274d8663b639f772f11bf274278017cb3480532a4bf020848f
status: open
title: 1 / 0 kills IMITATOR with SIGFPE
reason: The manual ("Runtime errors") promises an error message for a division by zero. The process is killed without one. `type_check_parsed_discrete_term` in ExpressionConverter.ml divides two literals without testing for zero. This cause is read from the source, and no fix was tried.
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
