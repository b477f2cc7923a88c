format: 1
cause: 46887e1bdf9f4c43efe06391240917bf54e8329eac9924e4e9d781224acd7c32
status: open
title: A template argument in the range of a forall over actions crashes
reason: The manual ("Model templates") lets the body of a template use its arguments. No location accepts, so the answer is False. IMITATOR ends in an uncaught `Failure`. `instantiate_action_declaration` in Templates.ml does not replace arguments in the bounds of the range. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Failure` exception: `[eval_boolean_expression]: Trying to evaluate an expression whose value is not'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[eval_boolean_expression]: Trying to evaluate an expression whose value is not known at compile time.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: '`Failure` exception: `[eval_boolean_expression]: Trying to evaluate an expression whose value is not'
  options:
  - a template argument in the range of a `forall`
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
