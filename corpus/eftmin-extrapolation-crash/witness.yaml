format: 1
cause: c1c5270a448f064667415e6e1f3073a1d256201b7cfc0179b9c02d73f520f183
aliases:
- d8f39977d86529fcf0b40258b9e281f16625c48cfac1af8ea23089eee4b69a51
status: open
title: -extrapolation forgets global_time, which the property needs
reason: No location accepts, so the answer is False. With -extrapolation M, EFtmin finds no least time in a zone, and ends in an internal error. `prepare_extrapolation` in Extrapolation.ml takes its bounds from guards and invariants alone, so it frees a global_time that only the property reads. A trial fix confirmed this cause.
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
