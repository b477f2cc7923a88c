format: 1
cause: d8f39977d86529fcf0b40258b9e281f16625c48cfac1af8ea23089eee4b69a51
status: open
title: 'EFtmin crashes, with -extrapolation M: Unable to parse constraint d'
reason: No guard tests global_time, so extrapolation frees it. EFtmin reads the least time from the text of its constraint, and cannot read what is left.
verdict: '`EFtmin` crashes'
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Unable to parse constraint'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
  said: 'crashed: Fatal internal error: Unable to parse constraint d'
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: minimal-time
  fault:
    kind: crash
    site: 'Fatal internal error: Unable to parse constraint'
  options:
  - -extrapolation M
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: optimum-referee
  seed: 1
  model: 18
