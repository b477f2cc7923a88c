format: 1
cause: 73f181d012427ae497bf149b5559d31d9aaddb339092bcc59c965e86b3a90215
status: open
title: -imi2imiprop writes EFtmin as EFpmin
reason: The export should read EFtmin(accepting). It reads EFpmin(accepting), which is a syntax error to IMITATOR. `string_of_abstract_property` in ModelPrinter.ml has the wrong keyword for this property. A trial fix confirmed this cause.
verdict: IMITATOR does not accept its own export
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop -imi2imiprop
  said: Parsing error in file `property.imiprop` near `(accepting)` at line 8.
signature:
  analysis: minimal-time
  fault:
    kind: refusal
  options:
  - EFtmin
  - in -imi2imiprop
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: exports
  seed: 1
  model: 40
