format: 1
cause: a7de136e24150f597b26643222a73ca7c8b439dc667b58170da46b60694c4f7c
status: open
title: 'IMITATOR crashes, with a controllable action that is on no edge: `Not_found` exception'
reason: 'The manual ("Synchronization model") allows an action that is declared and never used: it is removed with a warning. The list of controllable actions still looks it up.'
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Not_found` exception!'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Not_found` exception!'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: '`Not_found` exception!'
  options:
  - a controllable action that is on no edge
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
