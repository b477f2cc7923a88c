kind: rerun
data:
  origin:
    data:
      analysis: null
      question: '#synth EFtmin(accepting)'
    kind: optimum
  treatment: property
