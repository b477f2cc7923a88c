format: 1
cause: 22b0d8abe58a5b91668994fad0136f926147b90e61395a26bbbb074ea4957c75
status: open
title: A function is "not declared" if only an unread local variable calls it
reason: f1 is declared and the edge is enabled, so the answer is True. IMITATOR refuses the model. `relations_in_parsed_seq_code_bloc` in ParsingStructureGraph.ml does not count the value of an unread local variable as a use, so the function is removed while its call stays. A trial fix confirmed this cause.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Function `f1` in `update` was not declared.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a local variable that nothing reads, set from a name with no other use
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
