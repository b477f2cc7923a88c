kind: optimum
data:
  analysis: null
  question: '#synth EFpmax(accepting, p)'
