kind: rerun
data:
  origin:
    data:
      analysis:
        half_steps: false
        low: 0
        method: reachability
        width: 0
      question: '#synth EF(accepting)'
    kind: cartography
  treatment: property
