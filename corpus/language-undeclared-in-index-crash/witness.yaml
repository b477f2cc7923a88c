format: 1
cause: 83a4342684a8a593803242bf30c05c9e12b6bf167fbaf13b21dc62e70ea881b3
status: open
title: A name inside an index, as in a[i], is overlooked and IMITATOR crashes
reason: ghost is not declared, so an error message is due. IMITATOR ends in an internal error. `fold_parsed_discrete_factor` in ParsingStructureUtilities.ml skips the index of an access, so no check sees the names in it. A trial fix confirmed this cause.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: unknown name `ghost`; did you mean `slots`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Impossible to get the type of variable `ghost` because it was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a name that may not be used, inside an index
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
