format: 1
cause: 9dadd3b886aeaa1f71f6a5caeb72e856745313ff08edc1ae5c8b0c16c84b5da6
status: open
title: '#exemplify gives a negative example a valuation that reaches the goal'
reason: Run 2 is to show a valuation that cannot reach the goal, so it needs q <> 1, as its own constraint says. It has q = 1. `nnconvex_constraint_exhibit_point` in LinearConstraint.ml picks a value from the bounds of a union of zones, which can fall into a gap between them. A trial fix confirmed this cause.
verdict: Run 2 lies outside its own constraint
relation: referee
fault:
  kind: disagreement
valuation:
  q: '1'
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  said: from global_time = 0, q = 1, x = 0; a1 after 1 (impossible)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: example-runs
  seed: 1020
  model: 78
