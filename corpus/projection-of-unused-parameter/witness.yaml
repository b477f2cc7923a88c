format: 1
cause: a7de136e24150f597b26643222a73ca7c8b439dc667b58170da46b60694c4f7c
status: open
title: 'EF crashes, with projectresult: `Not_found` exception'
reason: No guard tests p, so IMITATOR drops it, and then fails to find it for projectresult. The right answer is p >= 0, or True.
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
