# What imigate knows of IMITATOR. The files in a repository's `.imigate/` have the same form, and are laid over it.
format: 1

# A key is one option, or alternatives between bars, the plainest first. The last option of each is the one described.
options:
  -comparison equality:
    effect: nothing
    for: &exploring [reachability, timed-reachability, weak-until, unavoidability, timed-unavoidability, deadlock, cycle,
      non-zeno, optimum, minimal-time, inverse-method, preservation, cartography, game, state-space]
  -comparison none | -acyclic:
    effect: nothing
    for: &layered [reachability, timed-reachability, deadlock, optimum, minimal-time, preservation, state-space]
    models: acyclic
  -comparison inclusion:
    effect: nothing
    for: [state-space]
    # These must meet the very same state again.
    unsound_for: [weak-until, unavoidability, timed-unavoidability, cycle, non-zeno, inverse-method, cartography]
  -comparison:
    values: [including, doubleinclusion]
    effect: nothing
    for: *layered
    unsound_for: [weak-until, unavoidability, timed-unavoidability, cycle, non-zeno, inverse-method, cartography, game]
  -merge none: { effect: nothing, for: *layered }
  -merge:
    values: [onthefly, "yes", reconstruct, "2.12"]
    effect: nothing
    for: *layered
    unsound_for: [non-zeno, inverse-method, cartography]
  -merge-candidates: { values: [queue, visited, ordered], effect: nothing, for: *layered }
  -merge-update: { values: [merge, candidates], effect: nothing, for: *layered }
  -merge-restart: { values: ["on", "off"], effect: nothing, for: *layered }
  -merge-EFsynthminpq-heuristic:
    values: [always, targetseen, pq10, pq100, iter10, iter100]
    effect: nothing
    for: [minimal-time]
  -expl-order:
    values: [queueBFS, queueBFSRS, queueBFSPRIOR, layerBFS]
    effect: nothing
    for: [reachability, timed-reachability]
    unsound_for: &beyond-reachability [weak-until, unavoidability, timed-unavoidability, deadlock, cycle, non-zeno, optimum,
      minimal-time, inverse-method, preservation, cartography, game, state-space]
  -extrapolation: { values: [M, Mglobal, LU, LUglobal], effect: nothing, for: *exploring, models: simple-guards }
  -dynamic-elimination: { effect: nothing, for: *exploring }
  -no-global-time-clock-in-comparison:
    effect: nothing
    for: [reachability]
    # It is asked to forget the very clock that these read.
    unsound_for: [timed-reachability, timed-unavoidability, minimal-time]
  -time-elapsing-after: { effect: nothing, for: *exploring }
  -ih: { effect: nothing, for: [reachability, inverse-method], unsound_for: *beyond-reachability, models: integral }
  -new-queue-EF: { effect: nothing, for: [reachability] }
  -no-cumulative-pruning: { effect: nothing, for: [reachability, timed-reachability, weak-until, cycle, non-zeno, game] }
  -no-var-autoremove: { effect: nothing, for: *exploring }
  -sync-auto-detect: { effect: nothing, for: [reachability] }
  -no-random: { effect: nothing, for: [] }
  -check-point: { effect: nothing, for: [inverse-method] }
  -depth-limit 1 | -depth-limit 2 | -depth-limit 4 | -states-limit 2 | -states-limit 5: { effect: truncates, for: *exploring }
  -cart-tiles-limit: { values: ["1", "3"], effect: truncates, for: [cartography, preservation] }
  -cycle-algo: { values: [BFS, NDFS], effect: nothing, for: [cycle] }
  -layer | -no-layer: { effect: nothing, for: [cycle] }
  -layer -pending-order: { values: [none, accepting, param, zone], effect: nothing, for: [cycle] }
  -no-subsumption | -subsumption: { effect: nothing, for: [cycle] }
  -no-lookahead: { effect: nothing, for: [cycle] }
  -no-acceptfirst: { effect: nothing, for: [cycle] }
  -no-green | -recompute-green: { effect: nothing, for: [cycle] }
  -depth-init 1 | -depth-init 2 -depth-step 2: { effect: nothing, for: [cycle] }
  -nz-method check: { effect: truncates, for: [non-zeno] }
  -nz-method transform: { effect: nothing, for: [] }
  -no-coverage-pruning: { effect: nothing, for: [game] }
  -PTG-propagate: { effect: nothing, for: [game] }
  -PTG-no-onthefly: { effect: nothing, for: [game] }
  -PTG-no-forced-uncontrollables: { effect: redefines, for: [game] }
  # Those of later builds. They are read from the source, and have not been run.
  -no-cache-in-AF: { effect: nothing, for: [unavoidability, timed-unavoidability] }
  -PTG-abstraction: { values: [location, ch, none], effect: nothing, for: [game] }
  -PTG-no-strategy-generation | -PTG-no-strategy-printing: { effect: nothing, for: [game] }
  -PTG-waiting-list-strategy: { values: [frontier, queue], effect: nothing, for: [game] }
  -PTG-waiting-list-strategy frontier -PTG-frontier-params: { values: [1 1 1, 3 2 2], effect: nothing, for: [game] }
  -PTG-abstraction ch -hull-method: { values: [convex, box, octagonal], effect: nothing, for: [game] }
  -PTG-abstraction ch -hull-abstraction-threshold 2 -hull-method:
    { values: [box-hybrid, octagonal-hybrid], effect: nothing, for: [game] }
  -PTG-abstraction ch -hull-simplify-period 1 -hull-simplify:
    { values: [none, constraints, generators], effect: nothing, for: [game] }

# In these lists, a final `*` stands for any end of a name.
option_lists:
  harmless: [-cart-*, -check-*, -depth-*, -hull-*, -merge*, -PTG-no-*, -precomputepi0, -statistics, -time-limit, -timed, -verbose]
  forbidden: [-output*, -no-output*, -imi2*, -draw*, -graphics*, -states-description*, -tiles-files*, -PTG-generate*,
    -PTG-controller*, -distributed*, -mode*, -help*, -version*, -contributors*, -romeo*]
  # They draw, need MPI, depend on the clock, move or drop the result, raise an exception by design, or run no analysis.
  never_tried: [-draw-*, -graphics-*, -imi2JPG, -imi2PDF, -imi2PNG, -distributed*, -precomputepi0, -time-limit,
    -cart-time-limit, -output-prefix, -no-output-result, -check-ippta, -contributors, -version, -help, --help]
  neutral: [-no-var-autoremove, -no-random]
  # IMITATOR warns against the first two under `#exemplify`.
  changing_zones: [-merge, -comparison, -ih, -cycle-algo, -new-queue-EF, -extrapolation, -dynamic-elimination,
    -time-elapsing-after, -no-global-time-clock-in-comparison]

printing:
  # An export is made without the property, and must keep what only the property reads.
  model: { options: -imi2IMI -no-var-autoremove, writes: .imi }
  property: { options: -imi2imiprop, writes: .imiprop }
  jani: { options: -imi2Jani -no-var-autoremove, writes: .jani }
  uppaal: { options: -imi2Uppaal -no-var-autoremove, writes: .xml }
  hytech: { options: -imi2HyTech -no-var-autoremove, writes: .hy }
  tikz: { options: -imi2TikZ, writes: .tex }
  dot: { options: -imi2DOT, writes: .dot }
  syntax: { options: -mode checksyntax }
  states: { options: -mode statespace -states-description -states-limit 20 -no-var-autoremove }
  standard: { options: -verbose experiments }
  low: { options: -verbose low }
  medium: { options: -verbose medium }
  high: { options: -verbose high }
  total: { options: -verbose total }
  statistics: { options: -statistics -verbose standard }
  timed: { options: -timed }
  listing: { options: -states-description }
  floats: { options: -output-float -states-description }
  tile-files: { options: -tiles-files }
  controller: { options: -PTG-generate-controller no-draw }

remedies:
  - { for: reachability, options: -merge none }
  - { for: reachability, options: -comparison equality }
  - { for: reachability, options: -no-cumulative-pruning }
  - { for: deadlock, options: -merge none }
  - { for: deadlock, options: -comparison equality }
  - { for: cycle, options: -cycle-algo BFS }
  - { for: cycle, options: -no-subsumption }
  - { for: game, options: -no-coverage-pruning, only_loses: true, needs: deadline }
  - { for: game, options: -PTG-propagate, only_loses: true }

result:
  begin: BEGIN CONSTRAINT
  end: END CONSTRAINT
  split: <good|bad>
  soundness: Constraint soundness
  nature: Constraint nature
  coverage: Coverage
  parameters: Number of parameters
  error: Error

messages:
  unsound: [may not preserve the correctness]
  no-initial-state: [unsatisfiable initial]
  # Versions with a Menhir parser let this exception escape, and report it like an internal error.
  syntax-error: [MenhirBasics.Error]
  unparsed: [Parsing error, parsing error, MenhirBasics.Error]
  not-implemented: [non-implemented feature]
  internal-error: [insult the developers]
  uncaught: [Fatal error]
  error: ["ERROR:"]

avoid:
  language-clock-divided-by-parameter: [a clock update that divides by a clock or parameter]
  language-clock-in-function-crash: [a clock or parameter in a condition of a function]
  language-clock-inequality-crash: [<> on a clock or parameter]
  language-constant-division-crash: [a constant division by zero]
  language-int-div-zero-crash: [int_div or mod by zero]
  language-int-division-rounds: [an int division with a remainder]
  language-literal-beside-clock-crash: [a Boolean or binary literal in a clock constraint]
  language-rate-crash: [a rate that is not a constant number]
  language-retyped-constant-crash: [two types for one constant]
  language-retyped-variable-crash: [two types for one variable]
  language-syntactic-index-crash: [an index outside a syntactic array]
  language-template-arity-crash: [a wrong number of template arguments]
  language-undeclared-controllable-crash: [an undeclared controllable action]
  language-undeclared-in-index-crash: ["a name that may not be used, inside an index"]
  language-undeclared-in-interval-crash: [an undeclared name in the interval of a property]
  language-undeclared-in-update-crash: [an undeclared name in an update or a function]
  language-unknown-template-crash: [an unknown template]
  language-unread-update-unchecked: [a mistake in a part that nothing reads, an update of an undeclared variable]

# Each follows from the faulty function that the witness names, and has held in long campaigns on the reference build.
triggers:
  ef-interval-stops-at-goal: [deadline]
  nzcycle-missed-cycle: [guard]
  nzcycle-zeno-valuation: [parameter]
  win-forced-disabled-edge: [environment-edge]
  win-forced-strict-invariant: [environment-edge]
  win-forced-without-delay: [environment-edge]
  win-pruned-forced-move: [environment-edge]

# The lines that imigate reads, as the reference build prints them for a sample. What stands in «» is the sample's own.
formats:
  - name: its answers
    model: &with-a-parameter |
      var x, global_time : clock; p : parameter;
      automaton pta actions: go;
      loc start: invariant True when x = 7 & p >= 1 sync go goto goal;
      accepting loc goal: invariant True
      end
      init := { discrete = loc[pta] := start; continuous = x = 0 & global_time = 0 & p >= 0; } end
    property: "#synth EF(accepting)"
    lines: |
      «------------------------------------------------------------»
      BEGIN CONSTRAINT
      «p >= 1»
      END CONSTRAINT
      «------------------------------------------------------------»
      Constraint soundness : «exact»
      «Termination : regular termination»
  - name: its example runs
    trial: example-runs
    check: example-runs
    model: *with-a-parameter
    property: "#exemplify EF(accepting)"
    options: -merge none -comparison equality -no-var-autoremove
    lines: |
      «------------------------------------------------------------»
      BEGIN RESULT
      «(************************************************************)»
      Run #«1»
      «Valuation:»
      «p = 1»
      «Other valuations with equivalent (discrete)» run:
      «p >= 1»
      Run nature: «valid run»
      «{»
      "run": {
      "nature": "concrete",
      «"valuation": {»
      «},»
      "steps": [
      «{»
      "state": {
      "location": {
      «"pta": "start"»
      «},»
      "discrete_variables": {
      «},»
      "continuous_variables": {
      «"p": "1",»
      «{»
      "transition": {
      «"nature": "concrete",»
      "duration": "«7»",
      "action": "«go»",
      «"transitions": [»
      «(************************************************************)»
      END RESULT
      «------------------------------------------------------------»
  - name: its strategies
    trial: strategy
    check: win-strategy
    model: |
      controllable actions: go;
      var x : clock;
      automaton pta actions: go;
      loc start: invariant True when x >= 7 sync go goto goal;
      accepting loc goal: invariant True
      end
      init := { discrete = loc[pta] := start; continuous = x = 0; } end
    property: "#synth Win(accepting)"
    options: -verbose standard -no-var-autoremove
    lines: |
      «No automatic removal of variables declared but not used.»
      Printing strategy «that ensures controller win:»
      «([start], []) ->»
      (When: «True», then wait until: («x >= 7») and then do action: «go» to reach state ([«goal], []))»
  - name: its strategies
    trial: strategy
    check: win-strategy
    model: |
      var x : clock;
      automaton pta actions: go;
      loc start: invariant x <= 7 when x >= 7 sync go goto goal;
      accepting loc goal: invariant True
      end
      init := { discrete = loc[pta] := start; continuous = x = 0; } end
    property: "#synth Win(accepting)"
    options: -verbose standard -no-var-autoremove
    lines: |
      «([start], []) ->»
      (When: «7 >= x», then wait until: environment takes an action)
  - name: its list of states
    trial: state-space
    check: state-space
    model: *with-a-parameter
    options: -mode statespace -states-description
    lines: |
      «INITIAL»
      STATE «0:»
      «pta: start» ==>
      «& x = global_time»
      Projection onto the parameters:
      «p >= 0»
  - name: its tiles
    trial: cartography
    check: cartography
    model: *with-a-parameter
    property: "#synth BCcover(p = 0..1)"
    lines: |
      «(************************************************************)»
      Tile #«1»
      «Pi1:»
      «Number of tiles computed : 2»
      Coverage : «integer-complete»
      «Termination : regular termination»
