kind: inverse-method
data:
  analysis: null
  question: '#synth IM(q = 3)'
