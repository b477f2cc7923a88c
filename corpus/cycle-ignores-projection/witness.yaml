format: 1
cause: 2db4753c8f7c01738ce759e2c9f2f431593a927b5833d300227bc269f212c584
status: open
title: CycleThrough ignores projectresult
reason: The projection of 0 <= p <= q onto q is q >= 0. IMITATOR answers 0 <= p <= q all the same. `compute_result` in AlgoNDFS.ml never calls `project_p_nnconvex_constraint_if_requested`, nor do those of AlgoLoopSynth.ml and AlgoNZCUB.ml. A trial fix confirmed this cause.
verdict: 'at p = 1, q = 0, the answers break the rule that the second answer is the projection of the first. This is a disagreement only: the referee cannot say which is wrong'
relation: projection
fault:
  kind: disagreement
valuation:
  p: '1'
  q: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p <= q & p >= 0 (exact)
- command: imitator model.imi b.imiprop
  said: p <= q & p >= 0 (exact)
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
