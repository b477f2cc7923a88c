format: 1
cause: 09d620d0656c1494744e0850e056c5c2b45b578135002bee0f23d6503ce3985f
status: open
title: 'An #include before the declarations is read and then ignored'
reason: The included file declares included1, which starts at 0, so the answer is True. IMITATOR says that it was not declared. `main` in ModelParser.mly never uses the value of its `include_file_list`. A trial fix confirmed this cause.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: The variable `included1` used in a boolean expression was not declared.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - '`#include` before the declarations'
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
