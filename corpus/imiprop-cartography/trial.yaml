kind: rerun
data:
  origin:
    data:
      analysis:
        half_steps: false
        low: 0
        method: cover
        width: 0
      question: '#synth Valid'
    kind: cartography
  treatment: property
