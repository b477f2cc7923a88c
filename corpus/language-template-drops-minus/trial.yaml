kind: program
