kind: non-zeno
data:
  analysis: null
  exemplify: true
  question: '#synth EF(accepting)'
