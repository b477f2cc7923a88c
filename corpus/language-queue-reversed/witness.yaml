format: 1
cause: 2a485967bf15c9e4589a789a745f6c3c7237f244d2afd8e615ccdef88c9142a6
status: open
title: Every transition reverses every queue
reason: A queue is first in, first out, so its top is still 1 after the second edge, which does not touch it, and the answer is True. IMITATOR answers False, and True without that edge. `deep_copy_container_value` in AbstractValue.ml reverses a queue as it copies it, which only a stack needs. A trial fix confirmed this cause.
verdict: the answer leaves out every valuation, where the property holds for the model as the manual defines it
relation: referee
fault:
  kind: disagreement
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: False (exact)
signature:
  analysis: reachability
  fault:
    kind: disagreement
  options:
  - a queue that keeps several elements across a transition
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
