kind: optimum
data:
  analysis: null
  question: '#synth EFtmin(accepting)'
