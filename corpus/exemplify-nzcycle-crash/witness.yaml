format: 1
cause: a69c6d7ba1c46f4e82ca7750c6ec53e073232c365b7556c550125ac7c1783e96
aliases:
- 7942f42aa0b5e8e7cb8e3e25875e093052d1847bfc05aa74e1e4bc071286dc0c
status: open
title: NZCycle crashes if it derives an invariant that bounds a parameter alone
reason: IMITATOR warns that NZCycle has no examples and runs the synthesis. No time can pass, so the answer is False. It ends in an uncaught exception. `convert_inequality_list_2_tuple_list` in CUBchecker.ml expects a clock in each inequality, also of the invariants that the transformation derives. A trial fix confirmed this cause.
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
