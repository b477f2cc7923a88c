format: 1
cause: 23c8dd8d8968868c1d0ec83261bd6b90e72445130e53c62c84649375f134a702
status: open
title: list([4, i]) crashes in a guard if i is an int
reason: The manual ("Literal number type inference") makes 4 an int beside i1. The list is not empty, so the answer is True. IMITATOR reads i1 as a rational, and ends in an internal error. `type_check_collection` in ExpressionConverter.ml takes the type of a collection from its first element alone. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Unable to get rational value of non-rational value:'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal internal error: Unable to get rational value of non-rational value: 0'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: Unable to get rational value of non-rational value:'
  options:
  - a collection whose first element does not show its type
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
