format: 1
cause: f02f9bb326099fbaa49259bf6b983202f93c474ceb48e8bb7667b2a79cb85ea2
status: open
title: a[0][1] in a guard or an update crashes
reason: The manual ("Arrays") allows arrays of arrays. grid[0][1] is 2, so the answer is True. IMITATOR ends in an uncaught `Failure`. `expand_parsed_discrete_factor` in Templates.ml fails on whatever is indexed but is not a name. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Failure` exception: `[expand_parsed_discrete_factor]: Name of syntatic array was not variable name.`'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Failure` exception: `[expand_parsed_discrete_factor]: Name of syntatic array was not a variable name.`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: '`Failure` exception: `[expand_parsed_discrete_factor]: Name of syntatic array was not variable name.`'
  options:
  - an index on what is not a name
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
