format: 1
cause: 15661acf1c4aae3dc827458e1c06e8dff604b1db359d2978faa7dbad95d00bb3
status: open
title: '#exemplify prints a run that misses the interval of a timed EF'
reason: The interval [q + 1, 2) is empty unless q < 1, so an example must have q < 1. The printed run has q = 1. `exhibit_positive_counterexample` in AlgoStateBased.ml picks its point from the zone of the goal without regard to the interval. A trial fix confirmed this cause.
verdict: Run 1 is not in the goal at any time of the interval
relation: referee
fault:
  kind: disagreement
valuation:
  q: '1'
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  said: from global_time = 0, q = 1; a2 after 1
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a time interval
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 1
  model: 84
