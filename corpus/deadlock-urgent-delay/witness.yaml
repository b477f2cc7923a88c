format: 1
cause: 6ce2be80777a48e1ee1860c8559c46db8686ce494331c938ebafd534c4a97aed
status: fixed
title: DeadlockFree includes valuations where the property fails, with an urgent location
reason: No time passes in the urgent l1, so its only edge is never enabled. 0cfb679c brought this in, and 68c1dd9d fixed it.
verdict: '`DeadlockFree` claims that the property holds; it fails'
evidence: A run starts in l0, takes a0 to l1, where no edge is enabled, now or later.
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: deadlock
  fault:
    kind: too-much
  features:
  - urgency
  - deadline
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-beta "Cheese Durian"
    commit: 0cfb679ca5b5a2f9bdd79b41a5821b0eca87342d
  check: unreachable-parts
  seed: 1
  model: 1480
