format: 1
cause: a7de136e24150f597b26643222a73ca7c8b439dc667b58170da46b60694c4f7c
status: open
title: projectresult crashes on a parameter that no guard or invariant uses
reason: No location accepts, so the answer is False. IMITATOR ends in `Not_found`. `all_components_used_in_property_option` in ParsingStructureGraph.ml does not count projectresult as a use, so the parameter is removed and then looked up. A trial fix confirmed this cause.
verdict: '`EF` crashes'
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
  features:
  - projection
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: projection
  seed: 1
  model: 6
