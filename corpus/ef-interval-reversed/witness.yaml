format: 1
cause: e6f5c5f80c749944ec2a68312f1f93e45336e20e98d3cf9e5e14f567a096a495
status: fixed
title: EF includes valuations where the property fails, with a time interval
reason: The interval is empty, so nothing is reached within it. Its bounds were compared the wrong way round. Fixed by 2f22f4c5.
verdict: '`EF` claims that the property holds; it fails'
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
  features:
  - time-interval
origin:
  imitator:
    name: IMITATOR 3.4-beta "Cheese Durian"
    commit: bc9761487f02142bef00049551a43df5ab296e9d
  check: timed-ef-referee
  seed: 1
  model: 13
