kind: rerun
data:
  origin:
    kind: program
  treatment: model
