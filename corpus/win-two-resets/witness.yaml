format: 1
cause: e59ee54491bc311798e41da8a84a6356deb483a98561ec93940ba6213c3c3b78
status: open
title: Win misses valuations where the property holds, with two ways into one location (right with -PTG-propagate)
reason: One controllable edge leads to the goal. The loop gives l0 a second zone, which is found to be won first, and IMITATOR then does not note the win in the initial one.
verdict: '`Win` claims a loss; the game is won'
evidence: A run starts in l0, takes a1 to l1, the goal; the environment cannot leave the winning positions on the way.
relation: referee
fault:
  kind: too-little
valuation: {}
commands:
- command: imitator model.imi a.imiprop -no-var-autoremove
  options: -no-var-autoremove
  said: False (exact)
contrast:
  command: imitator model.imi b.imiprop -no-var-autoremove -PTG-propagate
  options: -no-var-autoremove -PTG-propagate
  said: True (exact)
signature:
  analysis: game
  fault:
    kind: too-little
  cure: -PTG-propagate
  features:
  - join
  - reset
  - cycle
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
  check: win-dense-referee
  seed: 1
  model: 114
