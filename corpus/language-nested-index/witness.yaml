format: 1
cause: f02f9bb326099fbaa49259bf6b983202f93c474ceb48e8bb7667b2a79cb85ea2
status: open
title: 'IMITATOR crashes, with an index on what is not a name: `Failure` exception: `[expand_parsed_discrete_factor]: Name of syntatic array was not a variable name.`'
reason: The manual ("Arrays") allows arrays of arrays, and its grammar allows an index on any array expression. The pass that expands syntactic arrays takes whatever is indexed for a name. The same term works inside brackets or a function.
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
