kind: rerun
data:
  origin:
    data:
      analysis:
        high:
          p: '0'
        low:
          p: '0'
        method: cover
        step: '1'
      question: '#synth Valid'
    kind: cartography
  treatment: property
