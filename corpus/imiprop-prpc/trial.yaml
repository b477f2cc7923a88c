kind: rerun
data:
  origin:
    data:
      analysis:
        high:
          p: '0'
        low:
          p: '0'
        method: reachability
        step: '1'
      question: '#synth EF(accepting)'
    kind: cartography
  treatment: property
