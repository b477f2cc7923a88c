format: 1
cause: c1c5270a448f064667415e6e1f3073a1d256201b7cfc0179b9c02d73f520f183
status: open
title: EF includes valuations where the property fails, with -extrapolation M
reason: Time never passes 0, so the interval is never met. Extrapolation takes its bounds from the guards alone, and frees global_time.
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
