kind: written
data:
  expect: no-crash
