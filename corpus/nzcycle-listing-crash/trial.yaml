kind: rerun
data:
  origin:
    data:
      analysis: null
      question: '#synth Valid'
    kind: non-zeno
  treatment: listing
