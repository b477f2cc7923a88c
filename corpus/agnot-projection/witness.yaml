format: 1
cause: f292ecf86f5a86815393b59412a7eb0cf11e2e0a51cd4c575b36a9dcf1471504
status: fixed
title: AGnot contradicts a related answer, with projectresult
reason: The complement must be taken before the projection, not after it. Fixed by 63077e49.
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
