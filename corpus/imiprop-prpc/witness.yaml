format: 1
cause: b77b6e4a706b45659dc338bed365e1382a215d6a2d3917e84e9a43226bf401dd
status: open
title: -imi2imiprop writes a file that does not read back, with PRP and PRPC
reason: The export of PRPC has the same bare step as that of BCcover, and the parser wants step = 1.
verdict: IMITATOR does not accept its own export
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop -no-random -imi2imiprop
  options: -no-random
  said: Parsing error in file `property.imiprop` near `   p = 0,` at line 8.
signature:
  analysis: inverse-method
  fault:
    kind: refusal
  options:
  - PRP
  - PRPC
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 1
  model: 46
