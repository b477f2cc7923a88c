format: 1
cause: 575292c17466dc451b65093260a8bb93b5343dac9ac7f27a3db5e9a0836d7302
status: open
title: IM misses valuations with the same traces, with -extrapolation M
reason: At every q >= 0 the only trace is l0, a0, l1, so every valuation has the reference's traces. With M-extrapolation IMITATOR leaves out those above 6, and calls its answer exact.
verdict: The constraint leaves out q = 13/2, which has the same traces as q = 3
relation: referee
fault:
  kind: too-little
valuation:
  q: 13/2
commands:
- command: imitator model.imi a.imiprop -no-random -extrapolation M
  options: -no-random -extrapolation M
  said: q <= 6 & q >= 0 (exact)
signature:
  analysis: inverse-method
  fault:
    kind: too-little
  options:
  - -extrapolation M
  - in IM
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: preservation
  seed: 1640
  model: 3287
