format: 1
cause: fec1ca95d00cb89b5b48c6ec8efd5f98fa965833f20ace522348b84dc43eeca4
status: fixed
title: EU with -new-queue-EF misses a goal that it reaches
reason: The only edge leads to the goal, so the answer is True. With -new-queue-EF IMITATOR answered False until d1598168.
verdict: '`EU` claims that the property fails; it holds'
evidence: A run starts in l0, takes a0 to l1, which satisfies the predicate.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -new-queue-EF
  options: -new-queue-EF
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop
  said: True (exact)
signature:
  analysis: reachability
  fault:
    kind: too-little
  options:
  - -new-queue-EF
  features:
  - until
origin:
  imitator:
    name: IMITATOR 3.4-alpha "Cheese Durian"
    commit: 519ebca0889600540b809ac8995f531d1ee82037
  check: ef-queue
  seed: 1
  model: 0
