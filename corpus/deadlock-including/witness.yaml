format: 1
cause: 60463b1c53b66f053cb7f14faf759743a3f2093d3d522edc398eb4cee0903688
status: open
title: DeadlockFree misses valuations where the property holds, with -comparison including (right with -comparison equality)
reason: At p = 1/2 a run goes round l0, l2 and l1 for ever, and every location has an edge that is always enabled. With this option, the zone p >= 1 of l1 is replaced by a larger one, and IMITATOR then finds a deadlock in the part that was added.
verdict: at p = 1/2, `DeadlockFree` claims that the property fails; it holds
relation: referee
fault:
  kind: too-little
valuation:
  p: 1/2
commands:
- command: imitator model.imi a.imiprop -comparison including
  options: -comparison including
  said: p >= 1 (exact)
contrast:
  command: imitator model.imi b.imiprop -comparison equality
  options: -comparison equality
  said: p >= 0 (exact)
signature:
  analysis: deadlock
  fault:
    kind: too-little
  options:
  - -comparison including
  cure: -comparison equality
  features:
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: deadlock-options
  seed: 100
  model: 5791
