format: 1
cause: a69c6d7ba1c46f4e82ca7750c6ec53e073232c365b7556c550125ac7c1783e96
aliases:
- 7942f42aa0b5e8e7cb8e3e25875e093052d1847bfc05aa74e1e4bc071286dc0c
status: open
title: '#exemplify crashes: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`'
reason: Each guard and invariant compares one clock once, as the manual demands of NZCycle. IMITATOR warns that it has no examples for this analysis, runs the synthesis, and ends in the exception of nzcycle-guard-crash.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`.
  options:
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: every-pair
  seed: 300
  model: 1036
