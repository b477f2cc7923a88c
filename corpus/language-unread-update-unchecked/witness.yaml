format: 1
cause: d9855d22ab41324cd69b4127c3c488d7fe9449b260cb812408c4454c9b911cb9
status: open
title: IMITATOR accepts a model that the manual forbids, with a mistake in a part that nothing reads
reason: The manual ("Type checking") checks all declarations and updates before the analysis, and its grammar has no implicit variable. What nothing reads is removed first, so a misspelt name goes unnoticed.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 3: unknown name `ghost1`)'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: True (exact)
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - a mistake in a part that nothing reads
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
