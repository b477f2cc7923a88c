format: 1
cause: baecdfa85d20dd15d8b94533312cbfe79d7226230f464bec87f8199ae6f40445
status: fixed
title: DeadlockFree ignores the invariant of an edge's target
reason: After any delay in l0, the invariant of l1 disables the only edge, so the answer is False. IMITATOR answered True until 0cfb679c.
verdict: '`DeadlockFree` claims that the property holds; it fails'
evidence: A run starts in l0, waits 1/2, where no edge is enabled, now or later.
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
  - deadline
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-beta "Cheese Durian"
    commit: 54e60a2a7f124a40fd0fa766876fed0656b0cff0
  check: deadlock-referee
  seed: 1
  model: 28
