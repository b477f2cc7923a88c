kind: program
included:
- part.imi
