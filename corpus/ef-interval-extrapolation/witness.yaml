format: 1
cause: c1c5270a448f064667415e6e1f3073a1d256201b7cfc0179b9c02d73f520f183
aliases:
- d8f39977d86529fcf0b40258b9e281f16625c48cfac1af8ea23089eee4b69a51
status: open
title: -extrapolation forgets global_time, which the property needs
reason: The goal holds at time 0 only, so the answer for [1, infinity) is False. With -extrapolation M IMITATOR answers True. `prepare_extrapolation` in Extrapolation.ml takes its bounds from guards and invariants alone, so it frees a global_time that only the property reads. A trial fix confirmed this cause.
verdict: '`EF` claims that the property holds; it fails'
relation: referee
fault:
  kind: too-much
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation M
  options: -extrapolation M
  said: True (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: too-much
  options:
  - -extrapolation M
  features:
  - time-interval
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
