format: 1
cause: 2080b1de76a719209c1637428faace37be7dd6ba3694f7db239c84759f3ab2b6
status: open
title: A local variable cannot be updated if a constant has its name
reason: The manual ("Blocks and lexical scope") lets an inner variable hide an outer name, so f() is 3 and the answer is True. IMITATOR refuses to "update constant `n`". `variable_kind_of_variable_name` in VariableInfo.ml looks a name up among the constants even if it is local. A trial fix confirmed this cause.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Trying to update constant `n` in `f`. Constants are immutables.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a local variable that hides a constant
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
