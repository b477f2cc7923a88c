format: 1
cause: e440029bacb806a0cd7f63cd4863a4324c2ed1e1ff8b6a547c03102ccc457744
status: open
title: '#exemplify prints no run if the initial state is in the goal'
reason: 'The initial state accepts, so the empty run is an example, and #synth answers True. IMITATOR prints no run. `try_termination_at_initial_state` in AlgoEUgen.ml ends the analysis without calling `construct_counterexamples`. A trial fix confirmed this cause.'
verdict: No run is printed, and `#synth` gives True (exact)
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  options: -merge none -comparison equality -no-var-autoremove -cycle-algo BFS
  said: no run
signature:
  analysis: reachability
  fault:
    kind: too-little
  options:
  - a goal that holds at the start
  - 'in #exemplify'
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: example-runs
  seed: 1
  model: 32
