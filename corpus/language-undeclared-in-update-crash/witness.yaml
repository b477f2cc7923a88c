format: 1
cause: 33cf1a7f300259396813306da6ee6bb3085441bf4589482b5763d5fe2d09a556
status: open
title: An undeclared name in an update ends in an internal error
reason: ghost is not declared, so IMITATOR should stop after its error message. It goes on, and ends in an internal error. `check_seq_code_bloc` in DiscreteExpressionConverter.ml goes on to ask for the type of a name that it has just reported. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: unknown name `ghost`; did you mean `i`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: Variable `ghost` in `update` was not declared.'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an undeclared name in an update or a function
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
