format: 1
cause: 2db4753c8f7c01738ce759e2c9f2f431593a927b5833d300227bc269f212c584
status: open
title: CycleThrough contradicts a related answer, with projectresult
reason: 'The projection onto q must not mention p, and it does: the nested depth-first search returns its result unprojected.'
verdict: 'at p = 1, q = 0, the answers break the rule that the second answer is the projection of the first. This is a disagreement only: the referee cannot say which is wrong'
relation: projection
fault:
  kind: disagreement
valuation:
  p: '1'
  q: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p = 0 & q = 0 (exact)
- command: imitator model.imi b.imiprop
  said: p = 0 & q = 0 (exact)
signature:
  analysis: cycle
  fault:
    kind: disagreement
  law: projection
  features:
  - projection
  - join
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: projection
  seed: 1
  model: 22
