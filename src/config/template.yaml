# Configuration of imigate, for `--config`. It changes the built-in one, so every key is optional.
# `imigate checks` lists the built-in checks, and `imigate init --schema` prints a JSON Schema for editors.
format: 1

# How long a run lasts: 90, 90s, 5m or 1h30m.
budget: 60s

# Built-in checks to leave out, by name or pattern.
disable: []

# Model specifications. `paper`, `plain`, `mixed` and `everything` are built in.
# A value is one number, or a range from which each model draws its own. Missing keys are the paper's.
models:
  three-clocks:
    locations: 2..4
    clocks: 3
    max_constant: 2..4
    reset: 0.3..0.7
    features:
      urgent_locations: 0.2 # the share of models that may use the feature

# Further checks. Each side is one run of IMITATOR, and `relation` says how the answers must relate.
checks:
  - name: merging-three-clocks
    about: Merging changing reachability with three clocks.
    models: three-clocks
    relation: equal
    sides:
      - property: EF($goal) # $goal is a random state predicate
        options: -merge none
      - vary: # the same property, with one group of options or a few
          - -merge onthefly | -merge reconstruct
          - -comparison doubleinclusion

# On a pull request, these checks get more of the budget when such a file has changed.
focus:
  "**/StateSpace*": [merging-three-clocks]
