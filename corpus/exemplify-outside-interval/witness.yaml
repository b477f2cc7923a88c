format: 1
cause: 15661acf1c4aae3dc827458e1c06e8dff604b1db359d2978faa7dbad95d00bb3
status: open
title: '#exemplify prints a run that does not meet the property, with a time interval'
reason: At q = 1 the interval is [2, 2), which is empty, so no run meets the property there. The example is picked from the zone of the goal without regard to the interval.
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
