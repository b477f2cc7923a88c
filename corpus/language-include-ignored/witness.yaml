format: 1
cause: 09d620d0656c1494744e0850e056c5c2b45b578135002bee0f23d6503ce3985f
status: open
title: IMITATOR refuses a valid model, with `#include` before the declarations
reason: The grammar in the manual starts a model with a list of included files. What they declare is lost.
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
