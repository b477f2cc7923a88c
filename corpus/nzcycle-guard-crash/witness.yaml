format: 1
cause: a69c6d7ba1c46f4e82ca7750c6ec53e073232c365b7556c550125ac7c1783e96
status: open
title: 'NZCycle crashes: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`'
reason: Each guard and invariant compares one clock once, as the manual demands. IMITATOR ends in an internal exception about a guard without a clock.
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
  analysis: cycle
  fault:
    kind: crash
    site: Fatal exception `Lib.LinearConstraint.Not_a_clock_guard_no_clock_found`.
  options:
  - in NZCycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: non-zeno
  seed: 1
  model: 2
