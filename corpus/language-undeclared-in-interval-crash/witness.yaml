format: 1
cause: 7dcfe168a8c7ecb06ca14ae45b8349d5f7e5b62119d4d7278a5ebc0ce8f0197f
status: open
title: An undeclared name in the interval of a property ends in an internal error
reason: ghost1 is not declared, so IMITATOR should stop after its error message. It goes on, and ends in an internal error. `check_parsed_interval` in ModelConverter.ml goes on to ask for the type of a name that it has just reported. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (property.imiprop, line 1: unknown name `ghost1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: The variable `ghost1` used in a linear constraint was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an undeclared name in the interval of a property
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
