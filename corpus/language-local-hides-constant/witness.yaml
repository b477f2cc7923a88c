format: 1
cause: 2080b1de76a719209c1637428faace37be7dd6ba3694f7db239c84759f3ab2b6
status: open
title: IMITATOR refuses a valid model, with a local variable that hides a constant
reason: The manual ("Blocks and lexical scope") lets an inner variable hide an outer name. The update is taken for one of the constant.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Trying to update constant `c1` in `f1`. Constants are immutables.'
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
