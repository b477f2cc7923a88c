kind: pair
data:
  analysis: null
  exemplify: true
  question: '#synth EF(accepting)'
