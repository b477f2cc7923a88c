kind: rerun
data:
  origin:
    data:
      analysis: null
      question: '#synth Valid'
    kind: pair
  treatment: jani
