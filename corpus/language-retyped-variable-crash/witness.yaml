format: 1
cause: 2ac83987c0fbb6a8f291fdcdf1b824f46c77b0eceffadfdd641a8a1bd6f2ec27
status: open
title: A variable that is declared with two discrete types ends in an internal error
reason: v1 is declared as a rational and as an int, so an error message is due. IMITATOR ends in an internal error when it reads v1. `check_variable_names` in ModelConverter.ml takes all discrete types for one, and only warns of a repeat. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 1: `v1` is declared twice, in different ways)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Unable to get rational value of non-rational value: 0'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - in IMITATOR
  - two types for one variable
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
