format: 1
cause: 963f34c46c76a13045eaa2a64b4c53d3e834f18f5bfaeeb1006a2bef3b4994ae
status: open
title: -imi2Jani crashes, with a program beyond plain automata
reason: The initial value is -5/2, a valid rational. The JANI printer has no case for a negative fraction.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: Fatal exception `Lib.NumConst.Unknown_numconst("Impossible to cast the string in function jani_string_of_numconst. Unknown type.")`.
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2Jani -no-var-autoremove
  options: -no-var-autoremove
  said: 'crashed: Fatal exception `Lib.NumConst.Unknown_numconst("Impossible to cast the string ''-5/2'' in function jani_string_of_numconst. Unknown type.")`.'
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
  check: program-exports
  seed: 4
  model: 27
