format: 1
cause: 80dd9389e65869e491b8b046af58e4829131a2ba3819f1d3320dedab32f2d5ea
status: open
title: init is refused if it constrains clocks or parameters that nothing tests
reason: The manual ("Initial state") allows any linear constraint, so the answer is False, as it is with -no-var-autoremove. IMITATOR says that x3 was not declared. It says so of p in 0 <= p too. `check_init` in ModelConverter.ml checks the constraints on removed variables before it drops them. A trial fix confirmed this cause.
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
