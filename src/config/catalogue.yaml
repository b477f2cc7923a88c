format: 1
default_models: mixed

models:
  # The paper's language and sizes.
  paper: {}
  # The models on which Win is AF.
  paper-uncontrollable:
    controllable: 0
  # The paper's language, with sizes and densities that differ from model to model.
  plain:
    locations: 2..6
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 2..6
    invariant: 0.1..0.8
    deadlines: 0.85
    guard: 0.2..0.8
    reset: 0..0.6
    controllable: 0.2..1
    accepting: 0.1..0.4
    cycles: 0.6
  # Small, dense games, in which several ways lead into a location with different zones.
  games:
    locations: 3..4
    clocks: 2
    parameters: 1
    outdegree: 2
    max_constant: 2..4
    invariant: 0..0.4
    deadlines: 0.4
    guard: 0.2..0.5
    reset: 0.1..0.5
    controllable: 0.7..1
    accepting: 0
    initial_accepting: 0
    cycles: 0.1
  # Games whose loops reset clocks, so that a location is met again with another zone.
  loop-games:
    locations: 2..4
    clocks: 2
    parameters: 1
    outdegree: 1..2
    max_constant: 2..4
    invariant: 0..0.3
    deadlines: 0.3
    guard: 0.1..0.5
    reset: 0.3..0.7
    controllable: 0.8..1
    accepting: 0
    initial_accepting: 0
  # Timed games in which every location has a lower bound, and nobody is ever forced to move.
  late-games:
    locations: 6..7
    clocks: 1
    parameters: 0
    outdegree: 2
    max_constant: 12
    invariant: 1
    deadlines: 0
    guard: 0..0.2
    reset: 0.1
    controllable: 0.75
    accepting: 0
    initial_accepting: 0
    cycles: 0.3
  # Answers that relate two parameters.
  two-parameters:
    locations: 2..4
    clocks: 1
    parameters: 2
    max_constant: 2..6
    invariant: 0.2..0.8
    guard: 0.7..1
    reset: 0..0.5
    initial_accepting: 0
    cycles: 0.6
    features:
      equalities: 0.2
      linear_terms: 0.3
      bounded_parameters: 0.4
  # Like `plain`, with a few wider features in most models.
  mixed:
    locations: 2..6
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 2..6
    invariant: 0.1..0.8
    deadlines: 0.85
    guard: 0.2..0.8
    reset: 0..0.6
    controllable: 0.2..1
    accepting: 0.1..0.4
    cycles: 0.5
    features: &some-features
      network: 0.12
      silent_edges: 0.15
      urgent_locations: 0.1
      equalities: 0.15
      linear_terms: 0.12
      rational_constants: 0.08
      clock_differences: 0.1
      bounded_parameters: 0.25
      initial_clocks: 0.08
      no_parameters: 0.03
      integers: 0.12
      booleans: 0.08
      clock_updates: 0.1
      stopwatches: 0.05
      flows: 0.05
      timed_properties: 0.5
  # So small that no part of a model masks a fault in another, with every density from none to all.
  small:
    locations: 1..3
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 1..4
    invariant: 0..1
    deadlines: 0.5
    guard: 0..1
    reset: 0..1
    controllable: 0..1
    accepting: 0.1..0.4
    cycles: 0.8
    network_locations: 1..2
    features: *some-features
  # One clock and constants up to 3, so that bounds often coincide. They are the quickest to judge.
  one-clock:
    locations: 2..3
    clocks: 1
    parameters: 0..1
    outdegree: 1..2
    max_constant: 1..3
    invariant: 0..1
    deadlines: 0.8
    guard: 0..0.8
    reset: 0..0.8
    controllable: 0..1
    accepting: 0
    initial_accepting: 0
    cycles: 0.8
    features:
      timed_properties: 1
  # Like `one-clock`, with one way on and an invariant everywhere, so that a goal is often unavoidable.
  one-way:
    locations: 2..3
    clocks: 1
    parameters: 1
    outdegree: 1
    max_constant: 1..3
    invariant: 1
    deadlines: 1
    guard: 0..0.5
    reset: 0..0.8
    accepting: 0.3
    initial_accepting: 0.3
    cycles: 0.1
    features:
      timed_properties: 1
  # Like `mixed`, for analyses that only end where the state space is finite.
  few-cycles:
    locations: 2..5
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 2..5
    invariant: 0.1..0.7
    deadlines: 0.85
    guard: 0.3..0.9
    reset: 0.1..0.7
    controllable: 0.2..1
    accepting: 0.1..0.4
    cycles: 0.25
    features: *some-features
  # Few locations, and guards and resets on most edges, so that the ways into a location differ.
  joins:
    locations: 3..5
    clocks: 1..2
    parameters: 1
    outdegree: 1..2
    max_constant: 2..5
    invariant: 0..0.4
    guard: 0.6..1
    reset: 0.2..0.6
    controllable: 0.4..1
    initial_accepting: 0
    cycles: 0.15
    features: *some-features
  # Loops that may or may not let time pass, in the language that `NZCycle` allows.
  small-loops:
    locations: 2..3
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 2..4
    invariant: 0.2..0.8
    guard: 0.2..0.8
    reset: 0.4..0.9
    features:
      network: 0.1
      silent_edges: 0.1
      urgent_locations: 0.05
      equalities: 0.1
      bounded_parameters: 0.2
  # Small enough for a log of every step.
  tiny:
    locations: 2..3
    clocks: 1..2
    parameters: 1..2
    outdegree: 1..2
    max_constant: 2..4
    guard: 0.4..0.9
    reset: 0.3..0.8
    cycles: 0.3
    network_locations: 2
    features: *some-features
  # Much for a printer to get wrong, and little to explore.
  exported:
    locations: 2..4
    max_constant: 2..6
    guard: 0.5..0.9
    reset: 0.2..0.6
    cycles: 0.15
    features:
      network: 0.3
      silent_edges: 0.3
      urgent_locations: 0.3
      equalities: 0.3
      linear_terms: 0.3
      rational_constants: 0.2
      clock_differences: 0.2
      bounded_parameters: 0.3
      initial_clocks: 0.2
      no_parameters: 0.05
      integers: 0.2
      booleans: 0.15
      clock_updates: 0.2
      stopwatches: 0.15
      flows: 0.15
  # Every feature in half of the models.
  everything:
    locations: 2..5
    max_constant: 2..6
    reset: 0..0.6
    cycles: 0.5
    features:
      network: 0.5
      silent_edges: 0.5
      urgent_locations: 0.5
      equalities: 0.5
      linear_terms: 0.5
      rational_constants: 0.5
      clock_differences: 0.5
      bounded_parameters: 0.5
      initial_clocks: 0.5
      no_parameters: 0.1
      integers: 0.5
      booleans: 0.5
      clock_updates: 0.5
      stopwatches: 0.25
      flows: 0.25
      timed_properties: 0.5

checks:
  # The paper's experiments.
  - name: af-vs-win
    about: AF and Win differing where the controller has no edge.
    models: paper-uncontrollable
    weight: 0.5
    relation: equal
    sides:
      - property: Win(accepting)
      - property: AF(accepting)
  - name: win-double-inclusion
    about: Double inclusion changing a game's answer. IMITATOR warns of this pair.
    models: paper
    relation: equal
    sides:
      - property: Win(accepting)
      - options: -comparison doubleinclusion
  - name: win-convex-hull
    about: The convex-hull abstraction changing a game's answer.
    models: paper
    relation: equal
    sides:
      - property: Win(accepting)
      - options: -PTG-abstraction ch
  - name: win-hull-variants
    about: A coarser or simplified hull changing a game's answer.
    models: games
    relation: equal
    sides:
      - property: Win(accepting)
      - options: -PTG-abstraction ch
        vary:
          - -hull-method convex | -hull-method box | -hull-method octagonal
            | -hull-method box-hybrid -hull-abstraction-threshold 2 | -hull-method octagonal-hybrid -hull-abstraction-threshold 2
          - -hull-simplify none | -hull-simplify constraints -hull-simplify-period 1 | -hull-simplify generators -hull-simplify-period 1
  - name: ndfs-options
    about: A variant of the nested depth-first search changing the accepting cycles.
    models: paper
    relation: equal
    sides:
      - property: CycleThrough(accepting)
      - vary: &ndfs
          - -layer | -layer -pending-order accepting | -layer -pending-order param | -layer -pending-order zone
          - -no-subsumption
          - -no-lookahead
          - -no-acceptfirst
          - -no-green | -recompute-green
          - -no-cumulative-pruning
  - name: af-double-inclusion
    about: Double inclusion changing AF. A build whose AF ignores `-comparison` cannot fail it.
    models: paper
    weight: 0.25
    relation: equal
    sides:
      - property: AF(accepting)
      - options: -comparison doubleinclusion

  # Each analysis against the referee.
  - name: ef-referee
    about: Wrong reachability, and so any fault in successors, guards or updates.
    weight: 2
    relation: referee
    sides:
      - property: EF($goal)
  - name: safety-referee
    about: Wrong AGnot and AG, such as a faulty complement.
    relation: referee
    sides:
      - property: [AGnot($goal), AG($hold)]
  - name: eu-referee
    about: Wrong E U and E W.
    relation: referee
    sides:
      - property: [E ($hold) U ($goal), E ($hold) U ($goal), E ($hold) W ($goal)]
  - name: af-referee
    about: Wrong AF, such as a missed deadlock or loop.
    weight: 1.5
    relation: referee
    sides:
      - property: AF($goal)
  - name: au-referee
    about: Wrong EG, A U, A W and A R.
    relation: referee
    sides:
      - property: [EG($hold), A ($hold) U ($goal), A ($hold) W ($goal), A ($goal) R ($hold)]
  - name: deadlock-referee
    about: A missed or invented deadlock.
    weight: 2
    relation: referee
    sides:
      - property: DeadlockFree
  - name: cycle-referee
    about: A missed or invented accepting cycle.
    weight: 1.5
    relation: referee
    sides:
      - property: CycleThrough($goal)
  - name: generalised-cycle-referee
    about: Wrong cycles through several predicates, or through none.
    weight: 0.5
    relation: referee
    sides:
      - property: ["CycleThrough($goal, $hold)", Cycle]
  - name: valid-referee
    about: A wrong set of valuations with an initial state.
    weight: 0.25
    relation: referee
    sides:
      - property: Valid
  - name: win-referee
    about: A wrong winner, where the environment can be forced to move.
    weight: 2
    relation: referee
    sides:
      - property: Win($goal)
  - name: win-dense-referee
    about: A wrong winner where several zones share a location, with and without double inclusion.
    models: games
    weight: 4
    relation: referee
    sides:
      - property: Win(accepting)
        options: -no-var-autoremove
      - options: -no-var-autoremove -comparison doubleinclusion
  - name: win-loop-referee
    about: A wrong winner where a loop brings a location a second zone.
    models: loop-games
    weight: 6
    relation: referee
    sides:
      - property: Win(accepting)
        options: -no-var-autoremove
  - name: win-late-referee
    about: A wrong winner where invariants delay the entry into locations.
    models: late-games
    weight: 2
    relation: referee
    sides:
      - property: Win(accepting)
  - name: win-classical-referee
    about: A wrong winner of the classical game.
    relation: referee
    sides:
      - property: Win($goal)
        options: -PTG-no-forced-uncontrollables
  - name: timed-ef-referee
    about: Wrong time intervals in EF and E U.
    relation: referee
    sides:
      - property: [EF_$window($goal), E ($hold) U_$window ($goal)]
  - name: timed-af-referee
    about: Wrong time intervals in AF and A U.
    weight: 0.5
    relation: referee
    sides:
      - property: [AF_$window($goal), A ($hold) U_$window ($goal)]

  # The same on the smallest models. Each algorithm has a check, so that a change to it can draw the budget.
  - name: small-reachability
    about: Wrong reachability or safety that larger models mask.
    models: small
    weight: 2
    relation: referee
    sides:
      - property: [EF($goal), AGnot($goal), E ($hold) U ($goal), EF_$window($goal)]
  - name: small-unavoidability
    about: The same for AF, EG and A U.
    models: small
    weight: 1.5
    relation: referee
    sides:
      - property: [AF($goal), EG($hold), A ($hold) U ($goal)]
  - name: small-deadlocks
    about: The same for deadlocks.
    models: small
    weight: 2
    relation: referee
    sides:
      - property: DeadlockFree
  - name: small-cycles
    about: The same for accepting cycles.
    models: small
    relation: referee
    sides:
      - property: CycleThrough($goal)
  - name: small-games
    about: The same for games.
    models: small
    relation: referee
    sides:
      - property: Win($goal)
  - name: one-clock-games
    about: A wrong winner where the bounds of guards and invariants coincide.
    models: one-clock
    weight: 4
    relation: referee
    sides:
      - property: Win(accepting)
  - name: one-clock-intervals
    about: A wrong answer where such a bound coincides with an end of the property's interval.
    models: one-clock
    weight: 3
    relation: referee
    sides:
      - property: [EF_$window($goal), EF_$window(accepting), E ($hold) U_$window ($goal)]
  - name: one-clock-deadlines
    about: The same for timed AF and until, on runs that cannot wait.
    models: one-way
    relation: referee
    sides:
      - property: [AF_$window($goal), A ($hold) U_$window ($goal)]

  # Options that must not change the answer.
  - name: ef-options
    about: Merging, comparison, order, extrapolation, elimination or pruning changing reachability.
    weight: 3
    relation: equal
    sides:
      - property: [EF($goal), EF($goal), AGnot($goal), E ($hold) U ($goal)]
      - vary:
          - &merge -merge none | -merge yes | -merge reconstruct | -merge onthefly | -merge 2.12
          - &candidates -merge-candidates queue | -merge-candidates visited | -merge-candidates ordered
          - -merge-update merge | -merge-update candidates
          - -merge-restart on
          - &comparison -comparison equality | -comparison including | -comparison doubleinclusion
          - -expl-order queueBFS | -expl-order queueBFSRS | -expl-order queueBFSPRIOR
          - -extrapolation M | -extrapolation Mglobal | -extrapolation LU | -extrapolation LUglobal
          - -dynamic-elimination
          - -no-cumulative-pruning
          - -no-var-autoremove
  - name: ef-queue
    about: The queue-based EF and E U differing from the layered ones.
    relation: equal
    sides:
      - property: [EF($goal), E ($hold) U ($goal)]
      - options: -new-queue-EF
  - name: deadlock-options
    about: Merging or comparison changing deadlock freedom.
    relation: equal
    sides:
      - property: DeadlockFree
      - vary: [*merge, *candidates, *comparison]
  - name: cycle-options
    about: NDFS variants differing on the wider models.
    relation: equal
    sides:
      - property: CycleThrough($goal)
      - vary: *ndfs
  - name: cycle-bfs
    about: The breadth-first cycle search differing from NDFS.
    relation: equal
    sides:
      - property: CycleThrough($goal)
      - options: -cycle-algo BFS
  - name: af-options
    about: The cache of later builds changing AF.
    weight: 0.5
    relation: equal
    sides:
      - property: AF($goal)
      - options: -no-cache-in-AF
  - name: win-options
    about: Pruning, propagation, order or abstraction changing a game's answer.
    weight: 2
    relation: equal
    sides:
      - property: Win($goal)
      - vary:
          - -no-coverage-pruning
          - -no-cumulative-pruning
          - -PTG-propagate
          - -PTG-no-onthefly
          - -comparison equality
          - -PTG-abstraction location | -PTG-abstraction none
          - -PTG-waiting-list-strategy queue | -PTG-waiting-list-strategy frontier
            | -PTG-waiting-list-strategy frontier -PTG-frontier-params 1 1 1
          - -PTG-no-strategy-generation
  - name: integer-hull
    about: "`-ih` changing reachability at an integer valuation."
    weight: 0.5
    relation: equal
    sides:
      - property: EF($goal)
      - options: -ih

  # Laws between analyses.
  - name: af-within-ef
    about: A goal that is unavoidable but not reachable.
    weight: 0.25
    relation: subset
    sides:
      - property: AF($goal)
      - property: EF($goal)
  - name: win-within-ef
    about: A game that is won though its goal is not reachable.
    weight: 0.25
    relation: subset
    sides:
      - property: Win($goal)
      - property: EF($goal)
  - name: timed-weak-until
    about: A timed A W that misses a valuation of the timed A U, or has one that the untimed A W lacks.
    weight: 0.5
    relation: subset
    sides:
      - property: [A ($hold) U_$window ($goal), A ($hold) W_$window ($goal)]
      - property: [A ($hold) W_$window ($goal), A ($hold) W ($goal)]
  - name: timed-release
    about: A timed A R differing from the A W that defines it.
    weight: 0.25
    relation: equal
    sides:
      - property: A ($hold) W_$window (($goal) & ($hold))
      - property: A ($goal) R_$window ($hold)
  - name: agnot-complement
    about: AGnot differing from Valid without EF.
    weight: 0.5
    relation: difference
    sides:
      - property: Valid
      - property: EF($goal)
      - property: AGnot($goal)
  - name: witness-within-synth
    about: "`#witness` giving a wrong valuation, or none where there is one."
    relation: witness
    sides:
      - property: [EF($goal), E ($hold) U ($goal), CycleThrough($goal), Win($goal)]
      - property: ["#witness EF($goal)", "#witness E ($hold) U ($goal)", "#witness CycleThrough($goal)", "#witness Win($goal)"]
  - name: projection
    about: "`projectresult` differing from the projection of the full answer."
    models: two-parameters
    weight: 2.5
    relation: projection
    sides:
      - property: [EF($goal), AGnot($goal), AF($goal), DeadlockFree, CycleThrough($goal)]
      - property:
          - EF($goal); projectresult($parameter)
          - AGnot($goal); projectresult($parameter)
          - AF($goal); projectresult($parameter)
          - DeadlockFree; projectresult($parameter)
          - CycleThrough($goal); projectresult($parameter)
  - name: optimum
    about: EFpmin and EFpmax missing the optimum of EF.
    relation: optimum
    sides:
      - property: EF($goal)
      - property: ["EFpmin($goal, $parameter)", "EFpmax($goal, $parameter)"]
  - name: minimal-time
    about: EFtmin giving a valuation that does not reach the goal, or none where one does.
    weight: 0.5
    relation: witness
    sides:
      - property: EF($goal)
      - property: EFtmin($goal)
  - name: inverse-method
    about: The inverse method losing its reference valuation.
    weight: 0.5
    relation: contains-reference
    sides:
      - property: [IM($point), IMconvex($point), IMK($point), IMunion($point)]
        options: -no-random
  - name: within-domain
    about: An answer that leaves the declared parameter domain.
    weight: 0.25
    relation: within-domain
    sides:
      - property: [EF($goal), AGnot($goal), AF($goal), DeadlockFree, CycleThrough($goal), Win($goal)]

  # Truthful labels.
  - name: truthful-labels
    about: An answer that a limit cut short claiming more than it knows.
    weight: 1.5
    relation: referee
    sides:
      - property: [EF($goal), AGnot($goal), AF($goal), DeadlockFree, CycleThrough($goal)]
        vary: -depth-limit 1 | -depth-limit 2 | -depth-limit 3 | -states-limit 2 | -states-limit 4
  - name: win-truthful-labels
    about: The same for games, which heed the depth limit only.
    models: games
    weight: 0.75
    relation: referee
    sides:
      - property: Win(accepting)
        vary: -depth-limit 1 | -depth-limit 2
  - name: win-frontier-labels
    about: The same for the frontier strategy of later builds, which is the one that heeds the limit there.
    models: games
    weight: 0.5
    relation: referee
    sides:
      - property: Win(accepting)
        options: -PTG-waiting-list-strategy frontier
        vary: -depth-limit 1 | -depth-limit 2

  # Changes to the model that must not matter.
  - name: reordering
    about: An answer that depends on the order of the file.
    weight: 0.75
    relation: equal
    sides:
      - property: &analyses [EF($goal), AF($goal), DeadlockFree, CycleThrough($goal), Win($goal)]
      - rewrite: reorder
  - name: renaming
    about: An answer that depends on names.
    weight: 0.25
    relation: equal
    sides:
      - property: *analyses
      - rewrite: rename
  - name: unreachable-parts
    about: An answer that depends on what no run reaches.
    weight: 0.5
    relation: equal
    sides:
      - property: *analyses
      - rewrite: add-unreachable
  - name: scaling
    about: An answer that does not scale with the constants.
    weight: 0.5
    relation: equal
    sides:
      - property: *analyses
      - rewrite: scale
  - name: fixed-parameter
    about: An answer that changes when a parameter becomes a constant.
    weight: 0.5
    relation: equal
    sides:
      - property: *analyses
      - rewrite: fix-parameter
  - name: flattening
    about: A network that differs from its own product.
    weight: 0.5
    relation: equal
    sides:
      - property: *analyses
      - rewrite: flatten
