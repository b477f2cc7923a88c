format: 1
cause: 2ea0f300e4ba917b74d49e412a5499e16c08666819b2102af8800411803af8bb
status: open
title: DeadlockFree misses valuations where the property holds, with -time-elapsing-after
reason: The loop is enabled from x = 1 on, for ever. With this option the initial zone is x = 0 alone, and IMITATOR calls it a deadlock.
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
