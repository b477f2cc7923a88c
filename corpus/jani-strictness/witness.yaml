format: 1
cause: 93ad33b34dd258643eb598d415477aa636ebf207fb5527dbdd774153765bebdb
status: open
title: -imi2Jani swaps strict and weak comparisons
reason: The guard p <= 0 holds at p = 0, so its export should be 0 ≥ p. IMITATOR writes 0 > p. `jani_boolean_strings` in PTA2JaniSpec.ml has the signs of `ge_operator` and `g_operator` the wrong way round. A trial fix confirmed this cause.
verdict: The export lacks the edge from `l0` to `l0` with `p <= 0`
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2Jani -no-var-autoremove
  options: -no-var-autoremove
  said: the edge from `l0` to `l0` with `p < 0`
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - in -imi2Jani
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 1
  model: 21
