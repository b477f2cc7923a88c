format: 1
cause: f292ecf86f5a86815393b59412a7eb0cf11e2e0a51cd4c575b36a9dcf1471504
status: fixed
title: AGnot takes the complement after projectresult, not before it
reason: Every q >= 0 avoids the goal with some p > 0, so the projection onto q is q >= 0. IMITATOR answered q > 0 until 63077e49.
verdict: 'at p = 0, q = 0, the answers break the rule that the second answer is the projection of the first. This is a disagreement only: the referee cannot say which is wrong'
relation: projection
fault:
  kind: disagreement
valuation:
  p: '0'
  q: '0'
commands:
- command: imitator model.imi a.imiprop
  said: p > -q & p >= 0 & q >= 0 (exact)
- command: imitator model.imi b.imiprop
  said: q > 0 (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  law: projection
  features:
  - projection
  - complement
origin:
  imitator:
    name: IMITATOR 3.4-beta "Cheese Durian"
    commit: ba784909ac85fabc4fb911c91a0add1afd3f6ecb
  check: projection
  seed: 1
  model: 23
