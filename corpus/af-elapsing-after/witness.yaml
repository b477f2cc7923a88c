format: 1
cause: a4e39d3a52f90e8460369b6829c25766b28d177eafbb427b7acb867360bc2166
status: open
title: AF misses valuations where the property holds, with -time-elapsing-after
reason: Every run must take the edge at x = 1. With this option a zone is kept before time passes, and AF looks for enabled edges in that zone alone, so it sees a deadlock.
verdict: '`AF` claims that the property fails; it holds'
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -time-elapsing-after
  options: -time-elapsing-after
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-little
  options:
  - -time-elapsing-after
  features:
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: a
  seed: 1
  model: 35
