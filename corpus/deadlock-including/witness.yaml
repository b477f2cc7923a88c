format: 1
cause: 60463b1c53b66f053cb7f14faf759743a3f2093d3d522edc398eb4cee0903688
aliases:
- d30976f701eaf86bbfcb50747642495445929bb50b2ded4c11bef4e5a0669cb7
status: open
title: DeadlockFree invents a deadlock where -comparison enlarges a zone
reason: Every location has an edge that is always enabled, so the answer is p >= 0. With -comparison including, the zone p >= 1 of l1 is enlarged, and IMITATOR answers p >= 1. `process_post_n` in AlgoDeadlockFree.ml judges a state whose zone was just replaced by a larger one against the successors of the old zone. A trial fix confirmed this cause.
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
