format: 1
cause: edafcd30bf627f2cce32d44bf9f606c2f43aec72ed1606af4a1a665b6ace8787
status: open
title: '#exemplify crashes on a model with an array or a binary word'
reason: 'The only edge reaches the goal, and the manual says that #exemplify supports the whole syntax. IMITATOR writes the run to the result file, and then ends in an internal error on the binary word. `draw_run_generic` in Graphics.ml plots every discrete variable as a number. A trial fix confirmed this cause.'
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Unable to convert to NumConst.t value'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality
  options: -merge none -comparison equality
  said: 'crashed: Fatal internal error: Unable to convert `0b01` to NumConst.t value'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: 'Fatal internal error: Unable to convert to NumConst.t value'
  options:
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
