format: 1
cause: 80dd9389e65869e491b8b046af58e4829131a2ba3819f1d3320dedab32f2d5ea
status: open
title: IMITATOR refuses a valid model, with a clock or parameter that nothing tests, in `init` with another
reason: The manual ("Initial state") allows any linear constraint on clocks. The clocks are removed as unused, and the constraint is then said to use undeclared ones. With `-no-var-autoremove` it is accepted.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: The variable `x3` used in a linear constraint was not declared.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a clock or parameter that nothing tests, in `init` with another
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
