format: 1
cause: 7a9392925291a88ae6b704634e893a6d1966bf71f3a21703901cc827eefc54cf
status: open
title: A constant that is declared with two types ends in an internal error
reason: c is declared as a bool and as an int, so an error message is due. IMITATOR ends in an internal error. `make_constants` in ModelConverter.ml compares the two values without comparing their types first. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 1: `c` is declared twice, in different ways)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Unable to compare two different typed values.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - in IMITATOR
  - two types for one constant
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
