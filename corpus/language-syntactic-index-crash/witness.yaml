format: 1
cause: c49367f567f184a87ffeefce486dde9e4119b56efa7b45ab29208560ed72d182
status: open
title: An index outside a syntactic array ends in an uncaught Failure
reason: y has the elements 0 and 1 only, so an error message is due. IMITATOR ends in an uncaught `Failure`. `gen_var_from_access` in Templates.ml reports the mistake with `failwith`. This cause is read from the source, and no fix was tried.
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
