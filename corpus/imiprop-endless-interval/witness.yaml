format: 1
cause: 3e31601f3d439e457bceacbb05bdcf2bedf181200a65b6fc2db125f1997d8816
status: open
title: -imi2imiprop closes an interval with "infinity]", which IMITATOR rejects
reason: The export should read (0, infinity). It reads (0, infinity], which is a syntax error to IMITATOR. `string_of_timed_interval` in ModelPrinter.ml has the wrong bracket for an interval without an end. A trial fix confirmed this cause.
verdict: IMITATOR does not accept its own export
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2imiprop
  said: Parsing error in file `property.imiprop` near `0` at line 8.
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - an interval without an end
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 9
  model: 95
