format: 1
cause: 6ce2be80777a48e1ee1860c8559c46db8686ce494331c938ebafd534c4a97aed
status: fixed
title: DeadlockFree lets time pass in an urgent location
reason: A run can enter the urgent l1 at x < 1, where its only edge is never enabled, so the answer is False. IMITATOR answered True from 0cfb679c until 68c1dd9d.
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
