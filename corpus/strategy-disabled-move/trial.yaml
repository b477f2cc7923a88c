kind: strategy
data:
  analysis: null
  question: '#synth Win(accepting)'
