format: 1
cause: fed73c2b661e28156378fb68f7a62192ca95b5aa61b4f070d44790eec2dc3dea
status: open
title: DeadlockFree contradicts a related answer, with projectresult
reason: 'The projection onto q must not mention p, and it does: DeadlockFree returns its result unprojected.'
verdict: 'at p = -1, q = 0, the answers break the rule that the second answer is the projection of the first. This is a disagreement only: the referee cannot say which is wrong'
relation: projection
fault:
  kind: disagreement
valuation:
  p: '-1'
  q: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p >= 0 & q = 0 (exact)
- command: imitator model.imi b.imiprop
  said: p >= 0 & q = 0 (exact)
signature:
  analysis: deadlock
  fault:
    kind: disagreement
  law: projection
  features:
  - projection
  - deadline
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: projection
  seed: 1
  model: 77
