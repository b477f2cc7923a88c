format: 1
cause: 3bc21b256d31777fa07fe0728d1575b3328305c7d457eab03af4ae0a311d3e54
status: open
title: NZCycle crashes with -states-description
reason: The states should be listed after the answer True. IMITATOR ends in an internal error. `process_result` in ResultProcessor.ml is given the original model by IMITATOR.ml, while the states belong to a transformed one with more locations. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: 'Fatal internal error: Location name of index in automaton of index not'
valuation: {}
commands:
- command: imitator model.imi a.imiprop -states-description
  said: 'crashed: Fatal internal error: Location name of index `1` in automaton of index `0` not found in `location_names` function. Additional details: `index out of bounds`'
signature:
  analysis: cycle
  fault:
    kind: crash
    site: 'Fatal internal error: Location name of index in automaton of index not'
  options:
  - in -states-description
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: printing
  seed: 1
  model: 155
