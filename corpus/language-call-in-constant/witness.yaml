format: 1
cause: 939ed07563a296e7d99681d0901ee5d2d93af7d9e5884d39db789d41924303b5
status: open
title: 'A constant such as pow(2, 3) is refused: the function "is undefined"'
reason: The grammar in the manual gives a constant any global expression, and the same term is accepted as an initial value. So the answer is False. IMITATOR refuses the model. `convert_constant_init` in DiscreteExpressionConverter.ml checks the value of a constant with an empty table of functions. A trial fix confirmed this cause.
verdict: IMITATOR refuses a model that the manual allows
relation: referee
fault:
  kind: refusal
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'refused: Function `pow` is undefined.'
signature:
  analysis: reachability
  fault:
    kind: refusal
  options:
  - a call in a constant
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
