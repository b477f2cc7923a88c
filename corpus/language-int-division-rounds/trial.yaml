kind: invalid-program
