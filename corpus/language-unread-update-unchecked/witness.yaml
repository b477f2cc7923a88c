format: 1
cause: d9855d22ab41324cd69b4127c3c488d7fe9449b260cb812408c4454c9b911cb9
aliases:
- f906db9095062fbf6ddee6c7143fe011f2982f1a3c180501fef5dc9aa2a87bc7
status: open
title: An update of an undeclared name or of an unread constant is accepted
reason: ghost1 is not declared, so an error message is due. IMITATOR answers True without a warning, so a misspelt name goes unnoticed. `remove_unused_assignments_in_parsed_seq_code_bloc` in ParsingStructureGraph.ml drops each update of a name that nothing reads, before the updates are checked. This cause is read from the source, and no fix was tried.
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
