format: 1
cause: 963f34c46c76a13045eaa2a64b4c53d3e834f18f5bfaeeb1006a2bef3b4994ae
status: open
title: -imi2Jani crashes on a negative fraction
reason: -1/2 is a valid initial value, and should be exported. IMITATOR ends in an uncaught exception. `jani_string_of_numconst` in NumConst.ml matches a fraction with a pattern that has no sign. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.NumConst.Unknown_numconst("Impossible to cast the string in function jani_string_of_numconst. Unknown type.")`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2Jani -no-var-autoremove
  options: -no-var-autoremove
  said: 'crashed: Fatal exception `Lib.NumConst.Unknown_numconst("Impossible to cast the string ''-1/2'' in function jani_string_of_numconst. Unknown type.")`.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: Fatal exception `Lib.NumConst.Unknown_numconst("Impossible to cast the string in function jani_string_of_numconst. Unknown type.")`.
  options:
  - a program beyond plain automata
  - in -imi2Jani
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
