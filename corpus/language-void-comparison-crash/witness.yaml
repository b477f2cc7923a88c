format: 1
cause: f4ad8c0b217c4eced15867db8ed155b7a57b05f6b1ec3dfc9e65af252d75e830
status: open
title: f() = f() ends in an internal error if f is void
reason: A void function has no value to compare, so an error message is due. IMITATOR ends in an internal error. `type_check_parsed_discrete_boolean_expression` in ExpressionConverter.ml lets a comparison of two void values through. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: this has no value)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: An expression should have a determined type. Maybe something has failed before.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a comparison or a literal of void calls
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
