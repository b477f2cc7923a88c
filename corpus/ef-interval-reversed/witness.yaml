format: 1
cause: e6f5c5f80c749944ec2a68312f1f93e45336e20e98d3cf9e5e14f567a096a495
status: fixed
title: Timed EF compares the bounds of its interval the wrong way round
reason: The interval [1, 0] is empty, so the answer is False. IMITATOR answered True until 2f22f4c5.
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
