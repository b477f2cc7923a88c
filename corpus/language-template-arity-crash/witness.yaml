format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: A wrong number of template arguments ends in an uncaught Failure
reason: t1 takes one argument and gets none, so an error message is due. IMITATOR ends in an uncaught `Failure`. `instantiate_automaton` in Templates.ml reports the mistake with `failwith`. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: expected 1 arguments)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[instantiate_automaton]: The number of arguments provided for a1 is incorrect.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a wrong number of template arguments
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
