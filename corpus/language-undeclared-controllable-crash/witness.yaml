format: 1
cause: cec09450fe92a86139782d96d8fe604a7c41d9c74ae7ecbc97b0e4d516b94464
status: open
title: A controllable action that is on no edge ends in Not_found
reason: No automaton declares the action, so an error message is due. IMITATOR ends in `Not_found`. `check_controllable_actions` in ModelConverter.ml returns before it looks for unknown actions unless some action is listed twice, and `make_controllable_actions` then looks them up. A trial fix confirmed this cause.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 1: unknown action `ghost1`)'
relation: referee
fault:
  kind: crash
  site: where an error is due
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Not_found` exception!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: where an error is due
  options:
  - an undeclared controllable action
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
