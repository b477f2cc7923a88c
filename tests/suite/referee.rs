use std::sync::Arc;

use imigate::builtin::Planted;
use imigate::check::{Case, Inquiry, Verdict};
use imigate::constraint::Rational;
use imigate::generate::{Seed, Slots};
use imigate::model::Model;
use imigate::query::{Options, Question};
use imigate::referee::{Declined, Effort, Game, Referee, Truth};

use crate::support::{
    built_in, parse_model, point, property, pta, pta_text, random_models, set, specification, verdict,
};

/// Asserts that the property holds exactly on `expected`, at p = 0, 1/2, ..., 13/2.
#[track_caller]
pub fn assert_truth(model: &Model, text: &str, game: Game, expected: &str) {
    let mut referee = Referee::new(model, Effort::CAREFUL);
    for halves in 0..14 {
        let valuation = point("q = 1").with(&"p".into(), Rational::from(halves).half());
        let truth = referee.truth(&property(text, model), game, &valuation).unwrap();
        assert_eq!(truth.holds(), set(expected).contains(&valuation), "{text} at {valuation}");
    }
}

#[track_caller]
fn holds_on(locations: &str, text: &str, expected: &str) {
    assert_truth(&pta(&format!("{locations} accepting loc goal: invariant True")), text, Game::Forced, expected);
}

fn truth(model: &Model, text: &str, at: &str) -> Result<Truth, Declined> {
    Referee::new(model, Effort::CAREFUL).truth(&property(text, model), Game::Forced, &point(at))
}

#[test]
fn time_is_dense_and_strict_bounds_count() {
    holds_on("loc l0: invariant x < 3 when x > p goto goal;", "EF(accepting)", "p < 3");
    holds_on("loc l0: invariant x < 3 when x > p goto goal;", "AGnot(accepting)", "p >= 3");
    holds_on(
        "loc l0: invariant True when x > 0 & x < 1 do {y := 0} goto l1; loc l1: invariant True when y > 0 & x < p goto goal;",
        "EF(accepting)",
        "p > 0",
    );
}

#[test]
fn an_edge_needs_the_targets_invariant_after_its_resets() {
    holds_on(
        "loc l0: invariant True when True do {x := 0} goto l1; loc l1: invariant x >= p when True goto goal;",
        "EF(accepting)",
        "p = 0",
    );
    holds_on(
        "loc l0: invariant x <= 2 when True goto l1; loc l1: invariant x >= p when True goto l1;",
        "DeadlockFree",
        "p <= 2",
    );
}

#[test]
fn no_answer_holds_a_valuation_without_an_initial_state() {
    for text in ["Valid", "AGnot(accepting)", "EG(True)", "AG(True)"] {
        holds_on("loc l0: invariant p <= 2", text, "p <= 2");
    }
}

#[test]
fn af_fails_on_a_deadlock_a_zeno_loop_and_waiting_for_ever() {
    holds_on("loc l0: invariant x <= p when x <= 3 goto goal;", "AF(accepting)", "p <= 3");
    holds_on("loc l0: invariant x < 2 when True goto goal; when p > 1 goto l0;", "AF(accepting)", "p <= 1");
    let waiting = pta("loc l0: invariant True when True goto l1; accepting loc l1: invariant True");
    assert_eq!(truth(&waiting, "AF(accepting)", "p = 0"), Ok(Truth::Decided { holds: false, old_reading: true }));
    assert_eq!(truth(&waiting, "EG(not(accepting))", "p = 0"), Ok(Truth::Decided { holds: true, old_reading: false }));
}

#[test]
fn until_needs_its_first_predicate_on_the_way() {
    let detour = "loc l0: invariant x <= 1 when p <= 4 goto l1; when p >= 2 goto goal; loc l1: invariant x <= 1 when True goto goal;";
    holds_on(detour, "E (loc[pta] = l0) U (accepting)", "p >= 2");
    holds_on(detour, "A (loc[pta] = l0) U (accepting)", "p > 4");
}

#[test]
fn weak_until_accepts_an_endless_run_but_no_deadlock() {
    let looping = "loc l0: invariant x <= 0 when p <= 1 goto l0; when p >= 4 goto goal;";
    for text in ["A (loc[pta] = l0) W (accepting)", "E (loc[pta] = l0) W (accepting)", "A (accepting) R (True)"] {
        holds_on(looping, text, "p <= 1 OR p >= 4");
    }
    let waiting = pta("loc l0: invariant True when True goto l1; loc l1: invariant True");
    assert!(matches!(truth(&waiting, "E (loc[pta] = l0) W (False)", "p = 0"), Err(Declined::Unsettled(_))));
}

#[test]
fn a_cycle_takes_edges_for_ever_and_may_be_zeno() {
    let rings = "loc l0: invariant True when p <= 3 goto l1; when True goto l2; loc l1: invariant x <= 1 when True goto l0; loc l2: invariant True when p >= 2 goto l0;";
    holds_on(rings, "CycleThrough(loc[pta] = l1)", "p <= 3");
    holds_on(rings, "CycleThrough(loc[pta] = l1, loc[pta] = l2)", "p >= 2 & p <= 3");
    holds_on("loc l0: invariant y <= 5 when x >= p do {x := 0} goto l0;", "Cycle", "p = 0");
}

#[test]
fn the_environment_wins_ties_and_may_repeat_a_move() {
    holds_on(
        "loc l0: invariant True when x >= p sync c goto goal; when x >= 2 sync u goto l1; loc l1: invariant True",
        "Win(accepting)",
        "p < 2",
    );
    holds_on(
        "loc l0: invariant True when True sync c goto goal; when p > 1 sync u goto l0;",
        "Win(accepting)",
        "p <= 1",
    );
}

#[test]
fn the_environment_is_forced_only_where_the_controller_has_no_edge() {
    let model = pta(
        "loc l0: invariant x < 2 when True sync u goto l1; when p > 3 sync c goto l2; accepting loc l1: invariant True loc l2: invariant True",
    );
    assert_truth(&model, "Win(accepting)", Game::Forced, "p <= 3");
    assert_truth(&model, "Win(accepting)", Game::Classical, "False");
}

#[test]
fn urgency_differences_and_updates_keep_their_meaning() {
    holds_on("urgent loc l0: invariant True when x >= p goto goal;", "EF(accepting)", "p = 0");
    holds_on(
        "loc l0: invariant x <= 3 when True do {y := 1} goto l1; loc l1: invariant True when x > 20 & x - y >= p goto goal;",
        "EF(accepting)",
        "p <= 2",
    );
}

#[test]
fn a_time_interval_counts_from_the_start() {
    let late = "loc l0: invariant x <= 4 when x >= 2 goto goal;";
    holds_on(late, "EF_[0, p)(accepting)", "p > 2");
    holds_on(late, "AF_[0, p](accepting)", "p >= 4");
}

#[test]
fn every_initial_state_counts() {
    let text = pta_text("loc l0: invariant x <= 9 when x <= p goto l1; accepting loc l1: invariant True")
        .replace("x = 0", "x > 1 & x <= 3")
        .replace("invariant x <= 9", "invariant y <= 0");
    assert_truth(&parse_model(&text), "EF(accepting)", Game::Forced, "p > 1");
    assert_truth(&parse_model(&text), "AF(accepting)", Game::Forced, "p >= 3");
}

#[test]
fn stopwatches_and_flows_are_judged() {
    holds_on("loc l0: invariant y <= 2 flow{x' = 2} when x >= p goto goal;", "EF(accepting)", "p <= 4");
    holds_on("loc l0: invariant y <= p flow{x' = 1/2} when x >= 1 goto goal;", "EF(accepting)", "p >= 2");
    holds_on("loc l0: invariant y <= p flow{x' = -2} when x >= -6 goto goal;", "AF(accepting)", "p <= 3");
    holds_on("loc l0: invariant y <= 3 stop{x} when x >= p do {y := 0} goto l0;", "DeadlockFree", "p = 0");
    // Each round adds 1 to x and then takes p from it, and it must stay within 0..4.
    let tank = "loc l0: invariant y <= 1 & x <= 4 when y = 1 do {y := 0} goto l1; \
        loc l1: invariant y <= p & x >= 0 flow{x' = -1} when y = p do {y := 0} goto l0;";
    holds_on(tank, "Cycle", "p = 1");
}

#[test]
fn a_clock_may_be_set_to_a_variable_or_to_other_clocks() {
    let model = |updates: &str| {
        let locations =
            format!("loc l0: invariant y <= 2 when y = 2 do {{{updates}}} goto l1; accepting loc l1: invariant x <= p");
        parse_model(&pta_text(&locations).replace("var ", "var r : rational; ").replace(":= l0;", ":= l0, r := 1;"))
    };
    for (updates, expected) in [
        ("r := 5; x := r", "p >= 5"),
        ("x := r; r := 5", "p >= 1"),
        ("x := y + 1; y := 0", "p >= 3"),
        ("y := 1; x := 2 * x + y", "p >= 5"),
    ] {
        assert_truth(&model(updates), "EF(accepting)", Game::Forced, expected);
    }
}

#[test]
fn initial_values_may_depend_on_each_other() {
    let text = pta_text("urgent loc l0: invariant True when y >= p goto l1; accepting loc l1: invariant True");
    let model = parse_model(&text.replace("x = 0 & y = 0", "x + y <= 6 & x > y & y >= 1"));
    assert_truth(&model, "EF(accepting)", Game::Forced, "p < 3");
    assert_truth(&model, "AF(accepting)", Game::Forced, "p <= 1");
}

#[test]
fn synchronised_updates_run_in_the_order_of_the_automata() {
    let second = "automaton other actions: a; loc m: invariant True when True sync a do {x := 2 * x} goto m; end\ninit";
    let text =
        pta_text("loc l0: invariant True when True sync a do {x := 2} goto l1; accepting loc l1: invariant x <= p");
    let model = parse_model(&text.replace("init", second).replace(":= l0;", ":= l0, loc[other] := m;"));
    assert_truth(&model, "EF(accepting)", Game::Forced, "p >= 4");
}

#[test]
fn a_large_constant_needs_no_more_than_the_least_effort() {
    let model = pta(
        "loc l0: invariant x <= p when x >= 900 goto l1; loc l1: invariant x <= 3600000 when True do {x := 0} goto l0;",
    );
    let free = |at| {
        let mut referee = Referee::new(&model, Effort::QUICK);
        referee.truth(&property("DeadlockFree", &model), Game::Forced, &point(at)).unwrap().holds()
    };
    assert_eq!(["p = 1799/2", "p = 900", "p = 3600000", "p = 7200001/2"].map(free), [false, true, true, false]);
}

#[test]
fn what_has_no_end_or_no_meaning_is_declined() {
    let halving = pta(
        "loc l0: invariant x <= 1 stop{y} when x = 1 do {x := 0; y := 1/2 * y + 1} goto l0; when y >= p goto l1; accepting loc l1: invariant True",
    );
    assert!(truth(&halving, "EF(accepting)", "p = 3/2").unwrap().holds());
    assert_eq!(truth(&halving, "EF(accepting)", "p = 2"), Err(Declined::TooLarge));
    let second = "automaton other actions: ; loc m: invariant True flow{x' = 3} end\ninit";
    let text = pta_text("loc l0: invariant x <= 1 flow{x' = 2}").replace("init", second);
    let two_rates = parse_model(&text.replace(":= l0;", ":= l0, loc[other] := m;"));
    assert!(matches!(truth(&two_rates, "DeadlockFree", "p = 1"), Err(Declined::Unsettled(_))));
}

#[test]
fn the_evidence_follows_flows() {
    let model =
        pta("loc l0: invariant y <= p flow{x' = 1/2} when x >= 900 sync a goto l1; accepting loc l1: invariant True");
    let mut referee = Referee::new(&model, Effort::QUICK);
    let run = referee.evidence(&property("EF(accepting)", &model), Game::Forced, &point("p = 2000"));
    assert_eq!(run.unwrap(), "A run starts in l0, waits 1800, takes a to l1, which satisfies the predicate.");
}

#[test]
fn arithmetic_that_overflows_on_the_way_is_declined() {
    let text = pta_text("loc l0: invariant True when i * i > 0 goto l1; accepting loc l1: invariant True")
        .replace("var ", "var i : int; ");
    let starting_at = |value: &str| parse_model(&text.replace(":= l0;", &format!(":= l0, i := {value};")));
    assert!(truth(&starting_at("1000"), "EF(accepting)", "p = 1").unwrap().holds());
    assert!(truth(&starting_at("100000"), "EF(accepting)", "p = 1").is_err());
}

#[test]
fn the_evidence_is_a_timed_run() {
    let model = pta(
        "loc l0: invariant True when x > p sync a do {x := 0} goto l1; loc l1: invariant True when x = 1 sync b goto l2; accepting loc l2: invariant True",
    );
    let run =
        Referee::new(&model, Effort::QUICK).evidence(&property("EF(accepting)", &model), Game::Forced, &point("p = 2"));
    assert_eq!(
        run.unwrap(),
        "A run starts in l0, waits 5/2, takes a to l1, waits 1, takes b to l2, which satisfies the predicate."
    );
}

/// The verdicts on the built-in checker, over random models with every feature.
fn verdicts(count: u64, faults: &[Planted]) -> impl Iterator<Item = Verdict> {
    let specification = specification("everything");
    random_models("everything", count).map(move |(index, model)| {
        let templates = ["EF($goal)", "AGnot($goal)", "E ($hold) U ($goal)", "AG($hold)", "EF_$window($goal)"];
        let text = Slots::draw(&model, &specification, Seed(7), index)
            .fill(templates[index.0 as usize % 5])
            .unwrap_or("Valid".into());
        let question =
            Question { property: property(&text, &model), model: Arc::new(model), options: Options::default() };
        verdict(&Case::refereed(question.clone()), &[built_in(&question, faults)], Inquiry::default())
    })
}

#[test]
fn the_referee_agrees_with_the_sound_checker() {
    let verdicts: Vec<Verdict> = verdicts(1_200, &[]).collect();
    assert!(verdicts.iter().filter(|verdict| matches!(verdict, Verdict::Holds { trivial: false })).count() > 400);
    assert_eq!(verdicts.into_iter().flat_map(Verdict::failures).map(|failure| format!("{failure:?}")).next(), None);
}

#[test]
fn the_referee_catches_each_planted_wrong_answer() {
    for fault in [Planted::DroppedStrictBound, Planted::ReversedSubsumption, Planted::ForgottenInvariant] {
        assert!(verdicts(3_000, &[fault]).any(|verdict| matches!(verdict, Verdict::Fails(_))), "{fault:?}");
    }
}

#[test]
fn the_analyses_obey_their_laws_on_random_models() {
    let mut compared = 0;
    for (_, model) in random_models("paper-uncontrollable", 300) {
        let mut referee = Referee::new(&model, Effort::CAREFUL);
        let mut holds =
            |text| referee.truth(&property(text, &model), Game::Forced, &point("p = 2, q = 3")).map(Truth::holds);
        if let (Ok(af), Ok(win), Ok(ef)) = (holds("AF(accepting)"), holds("Win(accepting)"), holds("EF(accepting)")) {
            assert!(af == win && (ef || !af));
            compared += usize::from(af);
        }
    }
    assert!(compared > 10);
}
