format: 1
cause: 166a886c69891c79390928509fec12ae4733fab3804b2745e1b03b03c35d014b
status: open
title: x <= True on a clock ends in an internal error
reason: A clock can only be compared with a number, so an error message is due. IMITATOR ends in an internal error. `try_convert_linear_term_of_parsed_discrete_factor` in DiscreteExpressionConverter.ml converts a literal to a number without checking its type. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: expected a number, found a condition)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Internal error while parsing the input model and the property: Unable to convert True to rational NumConst.t value'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a Boolean or binary literal in a clock constraint
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
