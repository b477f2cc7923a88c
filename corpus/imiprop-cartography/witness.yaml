format: 1
cause: 817047713db463b8649f594fba541d17299d55409afd20bbcc4f10c89daffc08
status: open
title: -imi2imiprop writes a file that does not read back, with Cartography
reason: The export gives the step as a bare number after the domain, and the parser wants step = 1 there.
verdict: IMITATOR does not accept its own export
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop -no-random -imi2imiprop
  options: -no-random
  said: Parsing error in file `property.imiprop` near `  p = 0,` at line 8.
signature:
  analysis: inverse-method
  fault:
    kind: refusal
  options:
  - Cartography
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 1
  model: 47
