format: 1
cause: 6aec8e83a72c4160dc8d35fdc5ca8b63a7855149bece0fccd2bd4251ef8e87a0
status: open
title: An initial value that reads a variable can end in Not_found
reason: An initial value must be constant, and IMITATOR says so if the value of r comes last. Here that of b follows, and it ends in `Not_found`. `dependency_graph` in ParsingStructureGraph.ml forgets the earlier relations of `init` at each discrete value, so i is removed as unused and then looked up. A trial fix confirmed this cause.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 7: expected a constant value)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Not_found` exception!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a variable where a constant is due
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
