format: 1
cause: e17f5b1492a6258626610388a794a9c6fc9749a554d51d121418a594a9869118
status: open
title: Timed AF fails where -extrapolation splits the zone of the goal
reason: The invariant forces the edge at time 0, so every run meets the goal within [0, 0] and the answer is True. With -extrapolation Mglobal IMITATOR answers False. `au_rec` in AlgoAUgen.ml takes each piece of a split zone for a state that a run can enter, so the piece x > 0 of l1 counts as entered too late. This cause is read from the source, and no fix was tried.
verdict: '`AF` claims that the property fails; it holds'
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -extrapolation Mglobal
  options: -extrapolation Mglobal
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: unavoidability
  fault:
    kind: too-little
  options:
  - -extrapolation Mglobal
  features:
  - time-interval
  - deadline
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: option-mixes
  seed: 505
  model: 0
