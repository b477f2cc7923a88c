format: 1
cause: 72bb9fa4e3babd1b08ff67cc62cef2ad46b9e2c8101b1784591e438588fe5765
status: open
title: An unknown template ends in Not_found
reason: No template is called ghost, so an error message is due. IMITATOR ends in `Not_found`. `instantiate_automaton` in Templates.ml looks the template up with an unguarded `List.find`. This cause is read from the source, and no fix was tried.
verdict: 'IMITATOR crashes on a model that it must refuse with an error (model.imi, line 4: unknown template `ghost`)'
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
  - an unknown template
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
