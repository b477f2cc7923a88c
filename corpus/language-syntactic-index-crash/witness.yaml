format: 1
cause: 3b7a7e070d1a8a925e93b18cd27dc45863002d44f110e365c082d43462e0987a
status: open
title: 'IMITATOR crashes on an invalid model, with an index outside a syntactic array: `Failure` exception: `[expand_parsed_discrete_factor]: Index is greater or equal to length of syntatic array.`'
reason: The array of the manual ("Model templates") has no such element. IMITATOR ends in an uncaught `Failure`.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: this index is out of range)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[expand_parsed_discrete_factor]: Index is greater or equal to length of syntatic array.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an index outside a syntactic array
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
