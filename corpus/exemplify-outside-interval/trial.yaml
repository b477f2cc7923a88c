kind: example-runs
data:
  analysis: null
  exemplify: true
  question: '#synth EF_[q + 1, 2)(accepting)'
