format: 1
cause: e37714c2b71ecb32bfb99b4d87083039face9276c24a1912d2e71139dc975c61
status: open
title: A shift beyond the length of a binary word crashes
reason: By the manual ("Built-in functions") a shift keeps the length of the word, so every bit is shifted out and the answer is True. IMITATOR ends in an uncaught `Invalid_argument`. `shift_left` in BinaryWord.ml asks `Array.sub` for more bits than the word has, as does `shift_right`. A trial fix confirmed this cause.
verdict: IMITATOR crashes
relation: referee
fault:
  kind: crash
  site: '`Invalid_argument` exception: `Array.sub`'
valuation: {}
commands:
- command: imitator model.imi a.imiprop
  said: 'crashed: `Invalid_argument` exception: `Array.sub`'
signature:
  analysis: reachability
  fault:
    kind: crash
    site: '`Invalid_argument` exception: `Array.sub`'
  options:
  - a shift beyond the length of a word
  - in IMITATOR
origin:
  imitator:
    name: IMITATOR 3.4-alpha2 "Cheese Durian"
    commit: afc1f02ae69288caeb5e6738c8020fb57102737b
