kind: non-zeno
data:
  analysis: null
  question: '#synth Valid'
