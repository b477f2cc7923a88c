format: 1
cause: 83a4342684a8a593803242bf30c05c9e12b6bf167fbaf13b21dc62e70ea881b3
status: open
title: A name inside an index, as in a[i], is overlooked and IMITATOR crashes
reason: slots[i] is 1, so the answer is True. IMITATOR removes i as never used, and ends in `Not_found`. `fold_parsed_discrete_factor` in ParsingStructureUtilities.ml skips the index of an access, so no check sees the names in it. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Not_found` exception!'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Not_found` exception!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: '`Not_found` exception!'
  options:
  - a variable that is read only inside an index
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
