kind: example-runs
data:
  analysis: null
  exemplify: true
  question: '#synth EF(accepting)'
