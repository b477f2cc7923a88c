format: 1
cause: b4c5fa0baf9d06a12694f59f64b2ce2e4c3883975efc6681eae8c4e190b30e21
status: open
title: A rate that is not a constant ends in an uncaught Failure
reason: The manual ("Flows and stopwatches") allows only constant rates and r is a variable, so an error message is due. IMITATOR ends in an uncaught `Failure`. `expand_const_var` in Templates.ml evaluates each rate before the model is checked, and reports a variable with `failwith`. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 3: expected a constant value)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[eval_boolean_expression]: Trying to evaluate an expression whose value is not known at compile time.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - a rate that is not a constant number
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
