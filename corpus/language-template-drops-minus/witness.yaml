format: 1
cause: a2917cc129d6d5de184f18f8582b93cd76b78b873d80a48b86a9bd747149d187
status: open
title: A template drops the minus sign of -v
reason: v is 1, so the guard -v < 0 holds and the answer is True, as it is for the same automaton outside a template. IMITATOR answers False. `map_parsed_discrete_factor` in ParsingStructureUtilities.ml returns the operand of a unary minus without the minus. A trial fix confirmed this cause.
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
  - a minus sign in a template or under a quantifier
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
