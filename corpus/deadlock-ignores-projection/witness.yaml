format: 1
cause: fed73c2b661e28156378fb68f7a62192ca95b5aa61b4f070d44790eec2dc3dea
status: open
title: DeadlockFree ignores projectresult
reason: The projection of p >= 0 & q = 0 onto q is q = 0. IMITATOR answers p >= 0 & q = 0 all the same. `compute_result` in AlgoDeadlockFree.ml never calls `project_p_nnconvex_constraint_if_requested`. A trial fix confirmed this cause.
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
