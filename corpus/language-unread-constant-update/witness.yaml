format: 1
cause: d9855d22ab41324cd69b4127c3c488d7fe9449b260cb812408c4454c9b911cb9
aliases:
- f906db9095062fbf6ddee6c7143fe011f2982f1a3c180501fef5dc9aa2a87bc7
status: open
title: IMITATOR accepts a model that the manual forbids, with an update of a constant
reason: The manual ("Global constants") lets no update change a constant. c2 is read only inside an index, where IMITATOR does not look, so the update is dropped unchecked as in language-unread-update-unchecked.
verdict: 'IMITATOR accepts a model that it must refuse with an error (model.imi, line 4: `c2` cannot be updated)'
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
  - an update of a constant
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: invalid-programs
  seed: 820
  model: 16396
