format: 1
cause: a4e39d3a52f90e8460369b6829c25766b28d177eafbb427b7acb867360bc2166
aliases:
- 2ea0f300e4ba917b74d49e412a5499e16c08666819b2102af8800411803af8bb
- 2aacec9d1b0f11a734bc9e8707b4d6680600d02b9eef9fbe40f2f0cb64d76d63
status: open
title: -time-elapsing-after breaks analyses that need the delays within a zone
reason: 'The loop is enabled from x = 1 on, so the answer is True. DeadlockFree sees a deadlock in the zone x = 0, and answers False. `compute_new_constraint` in AlgoStateBased.ml then gives zones that hold only the moment of entry, while AF, DeadlockFree, Win, timed EF and #exemplify assume that time has passed in them. This cause is read from the source, and no fix was tried.'
verdict: '`DeadlockFree` claims that the property fails; it holds'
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
  analysis: deadlock
  fault:
    kind: too-little
  options:
  - -time-elapsing-after
  features:
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: d
  seed: 1
  model: 27
