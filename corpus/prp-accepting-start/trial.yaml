kind: reachability-preservation
data:
  analysis:
    reference:
      p: '1'
      q: '1'
      x: '0'
      y: '0'
  question: '#synth EF(accepting)'
