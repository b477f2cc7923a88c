kind: rerun
data:
  origin:
    data:
      analysis: null
      question: '#synth EF_(0, infinity)(accepting)'
    kind: pair
  treatment: property
