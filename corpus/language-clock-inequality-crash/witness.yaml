format: 1
cause: b7c0cc81b8443b9f822cc3ae769e36f00c8374aa4d0191c96487c427559d1949
status: open
title: x <> 1 on a clock ends in an internal error
reason: The manual ("Linear constraints") has no <> on clocks, so an error message is due. IMITATOR ends in an internal error. `linear_inequality_of_linear_constraint` in ExpressionConverter.ml reports the mistake as an `InternalError`. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Inequality <> not yet supported'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - '`<>` on a clock or parameter'
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
