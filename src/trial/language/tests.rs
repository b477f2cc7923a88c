//! The trials, on binaries that are only a rule for the outcome.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::{Forbidden, Programs, Rich, Stream, Theme, open, read, supply};
use crate::check::Fault;
use crate::constraint::{Atom, Comparison, Convex, Name, Union};
use crate::generate::{Dice, Luck, ModelIndex, Seed};
use crate::language::{Builtin, Construct, Place, Rank, Term};
use crate::model::Dialect;
use crate::program::Repertoire;
use crate::query::{Answer, KEEP_VARIABLES, Outcome, Soundness};
use crate::referee::Effort;
use crate::subject::{Halt, Job, Output};
use crate::trial::{AnyTrial, Binary, Draw, Probe, Ruling, Supply, Trial, descend};

struct Rule<F>(F);

impl<F: Fn(&Job) -> Outcome> Binary for Rule<F> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        let (log, files, sites) = Default::default();
        Ok(Arc::new(Output {
            outcome: self.0(job),
            completed: true,
            log,
            files,
            sites,
            cpu: Duration::ZERO,
            exhausted: None,
            peak_memory: None,
        }))
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }

    fn help(&self) -> &str {
        KEEP_VARIABLES
    }

    fn effort(&self) -> Effort {
        Effort::QUICK
    }
}

fn from(bound: i64) -> Outcome {
    let set = Union::from(Convex::default().and([Atom::new(&Name::from("p1"), Comparison::AtLeast, bound)]));
    Outcome::Answered(Answer { set, soundness: Soundness::Exact, warned: false })
}

/// Right about most samples, except that it does this where the model has the word.
fn flawed(word: &'static str, outcome: Outcome) -> impl Binary {
    Rule(move |job: &Job| if job.model.contains(word) { outcome.clone() } else { from(1) })
}

fn fault(trial: &dyn Trial, binary: &mut dyn Binary) -> Option<Fault> {
    if let Ruling::Fails(flaw) = trial.judge(binary).unwrap() { Some(flaw.fault) } else { None }
}

fn programs(count: u64) -> impl Iterator<Item = Rich> {
    let programs = Programs::within(Repertoire::safe());
    (0..count).map(move |index| {
        let theme = if index % 2 == 0 { Theme::Code } else { Theme::Network };
        programs.valid(&mut Dice::new(Seed(1), ModelIndex(index), "test"), theme).unwrap()
    })
}

const POP: Construct = Construct::Builtin(Builtin::StackPop);

#[test]
fn programs_reach_their_goal_and_between_them_use_the_language() {
    let mut unused: BTreeSet<Construct> = Construct::all().filter(|it| it.rank() != Rank::Corner).collect();
    for rich in programs(160) {
        assert!(rich.model.locations().any(|location| location.accepting), "{}", rich.job.model);
        unused.retain(|construct| !rich.constructs().contains(construct));
    }
    assert!(unused.len() < 8, "{unused:?}");
}

#[test]
fn a_wrong_answer_is_the_front_ends_only_if_the_plain_model_is_right() {
    let sample = Rich::sample(POP).unwrap();
    assert!(matches!(sample.judge(&mut flawed("nothing", from(0))).unwrap(), Ruling::Holds { trivial: false }));
    assert_eq!(fault(&sample, &mut flawed("stack_pop", from(0))), Some(Fault::Disagreement));
    assert!(matches!(sample.judge(&mut Rule(|_: &Job| from(0))).unwrap(), Ruling::FailsAsCase(_)));
}

#[test]
fn a_refusal_is_a_fault_unless_the_binary_lacks_a_construct() {
    let (sample, refusal) = (Rich::sample(POP).unwrap(), Outcome::Refused("no".into()));
    let varied = Rich::read(&Job { model: sample.job.model.replace("push(2", "push(77"), ..sample.job }).unwrap();
    assert_eq!(fault(&varied, &mut flawed("77", refusal.clone())), Some(Fault::Refusal));
    assert!(matches!(varied.judge(&mut flawed("stack_pop", refusal)).unwrap(), Ruling::Inconclusive(_)));
}

#[test]
fn what_the_baseline_has_is_never_left_out() {
    let lacking = || flawed("stack_pop", Outcome::Refused("no".into()));
    let has_it = |baseline: Option<&mut dyn Binary>| {
        let mut head = lacking();
        let baseline = baseline.map(|binary| binary as &mut dyn Binary);
        Programs::probe(&mut Probe::new(&mut head, baseline)).unwrap().unwrap().repertoire.has(POP)
    };
    assert!(!has_it(None));
    assert!(has_it(Some(&mut Rule(|_: &Job| from(1)))));
}

#[test]
fn a_sample_that_only_the_baseline_gets_right_is_the_first_draw() {
    let (mut head, mut baseline) = (flawed("stack_pop", Outcome::Refused("no".into())), Rule(|_: &Job| from(1)));
    let supply = supply(&mut Probe::new(&mut head, Some(&mut baseline)), Stream::Valid(Theme::Code)).unwrap().unwrap();
    let first =
        supply.draw(&Draw { luck: Luck::new(Seed(1), ModelIndex(0)), specification: &Default::default() }).unwrap();
    let model = first.job(Dialect::Current).model;
    assert!(model.contains("stack_pop") && Construct::all().filter_map(Rich::sample).any(|it| it.job.model == model));
}

#[test]
fn a_program_shrinks_to_the_construct_that_it_needs() {
    // As a fault would, it needs the call on an edge, and not in a function that nothing calls.
    let fails =
        |model: &str| model.lines().any(|line| line.trim_start().starts_with("when") && line.contains("list_rev"));
    let rich = programs(160).find(|rich| fails(&rich.job.model)).unwrap();
    let keeps = |trial: &AnyTrial| Ok::<_, ()>(fails(&trial.job(Dialect::Current).model));
    let small = descend(Arc::new(rich), keeps).0;
    let job = small.job(Dialect::Current);
    assert!(job.model.lines().count() <= 10, "{}", job.model);
    assert!(small.traits().needs.contains("`list_rev`") && small.traits().needs.len() <= 4, "{}", job.model);
    assert_eq!(open(&small.stored(), &job).unwrap().unwrap().traits(), small.traits());
}

#[test]
fn invalid_programs_break_many_rules_and_must_be_refused() {
    let mut dice = Dice::new(Seed(1), ModelIndex(0), "test");
    let broken = programs(120).filter_map(|rich| Forbidden::from_valid(&read(&rich.job), &mut dice, false, &[]));
    let all: Vec<_> = broken.filter(|it| !it.offence.rule.needs_a_run()).collect();
    assert!(all.iter().map(|it| it.offence).collect::<BTreeSet<_>>().len() >= 12);
    for forbidden in &all {
        assert_eq!(fault(forbidden, &mut Rule(|_: &Job| from(1))), Some(Fault::TooMuch));
        assert_eq!(fault(forbidden, &mut Rule(|_: &Job| Outcome::Refused("no".into()))), None);
    }
}

#[test]
fn a_crash_is_put_down_to_a_mistake_only_if_the_program_runs_without_it() {
    let mut dice = Dice::new(Seed(1), ModelIndex(0), "test");
    let broken = |rich: Rich| Forbidden::from_valid(&read(&rich.job), &mut dice, false, &[]);
    let forbidden = programs(20).find_map(broken).unwrap();
    let (invalid, crash) = (forbidden.job(Dialect::Current), || Outcome::Crashed("Not_found".into()));
    let mut on_the_mistake = Rule(|job: &Job| if *job == invalid { crash() } else { from(1) });
    assert_eq!(fault(&forbidden, &mut on_the_mistake), Some(Fault::crash("where an error is due")));
    assert_eq!(fault(&forbidden, &mut Rule(|_: &Job| crash())), None);
}

#[test]
fn an_update_of_an_undeclared_variable_must_be_refused() {
    let job = Rich::sample(Construct::ClockFromClock).unwrap().job;
    let job = Job { model: job.model.replace("x1 := x1 + 2", "ghost := 1"), ..job };
    let trial = Forbidden::new(read(&job), job.options.clone()).unwrap();
    assert_eq!(fault(&trial, &mut Rule(|_: &Job| from(1))), Some(Fault::TooMuch));
    assert_eq!(Vec::from_iter(trial.traits().needs), ["a mistake in a part that nothing reads"]);
}

#[test]
fn a_clock_update_that_divides_by_zero_is_left_open_even_if_it_never_runs() {
    let job = Rich::sample(Construct::ClockFromClock).unwrap().job;
    let is_left_open = |divisor| {
        let model = job.model.replace("x1 := x1 + 2", &format!("if False then x1 := x1 / {divisor} end"));
        Rich::read(&Job { model, ..job.clone() }).unwrap().constructs().contains(&Construct::Undefined)
    };
    assert_eq!([0, 2].map(is_left_open), [true, false]);
}

#[test]
fn a_range_beyond_imitators_own_limit_is_neither_valid_nor_forbidden() {
    let job = Rich::sample(Construct::Int).unwrap().job;
    let kinds = |from: i64| {
        let property = Some(format!("#synth EF(accepting & (forall i in [{from}, 1]: i > 0))"));
        let job = Job { property, ..job.clone() };
        (Rich::read(&job).is_ok(), Forbidden::new(read(&job), job.options.clone()).is_ok())
    };
    assert_eq!([1, 65_537].map(kinds), [(true, false), (false, false)]);
}

#[test]
fn known_weak_spots_are_drawn_only_beside_a_baseline() {
    let bold_draws = |baseline: Option<&mut dyn Binary>| {
        let (mut head, specification) = (Rule(|_: &Job| from(1)), Default::default());
        let baseline = baseline.map(|binary| binary as &mut dyn Binary);
        let supply = supply(&mut Probe::new(&mut head, baseline), Stream::Invalid).unwrap().unwrap();
        let draws =
            (0..60).map(|index| Draw { luck: Luck::new(Seed(1), ModelIndex(index)), specification: &specification });
        draws.filter_map(|draw| supply.draw(&draw)).filter(|trial| trial.may_fail()).count()
    };
    assert_eq!(bold_draws(None), 0);
    assert!((30..52).contains(&bold_draws(Some(&mut Rule(|_: &Job| from(1))))));
}

#[test]
fn a_kept_program_is_varied_into_invalid_ones_that_count_only_beside_the_baseline() {
    let (programs, specification) = (Programs::within(Repertoire::safe()), Default::default());
    let kept: AnyTrial = Arc::new(Rich::sample(POP).unwrap());
    let (invalid, valid) = ((programs.clone(), Stream::Invalid), (programs, Stream::Valid(Theme::Code)));
    let draws =
        (0..40).map(|index| Draw { luck: Luck::new(Seed(1), ModelIndex(index)), specification: &specification });
    let varied: Vec<AnyTrial> = draws.filter_map(|draw| invalid.vary(&kept, &draw)).collect();
    assert!(varied.iter().all(|trial| trial.may_fail() && trial.stored().kind == Forbidden::KIND));
    assert!(varied.iter().filter(|trial| trial.job(Dialect::Current).model.contains("stack_pop")).count() > 30);
    assert!(invalid.varies(&kept) && !invalid.varies(&varied[0]) && !valid.varies(&kept));
}

#[test]
fn a_forbidden_name_is_the_same_offence_on_either_side_of_an_index() {
    let job = Rich::sample(Construct::Int).unwrap().job;
    for indexed in ["[1, 2][ghost]", "[ghost, 2][1]"] {
        let job = Job { model: job.model.replace("i1 < 0", &format!("pow({indexed}, 1) < 0")), ..job.clone() };
        let trial = Forbidden::new(read(&job), job.options.clone()).unwrap();
        assert_eq!(trial.offence.rule, crate::language::Rule::InIndex, "{indexed}");
    }
}

#[test]
fn the_corners_of_init_are_known_in_all_their_forms() {
    let has = |construct, start: &str| {
        let model = format!(
            "var x, spare : clock; c = 1 : constant; r : rational; fn f() : rational begin return c end \
             automaton a loc l: invariant x <= 1 when True do {{r := f(); x := r}} goto l; end \
             init := {{ discrete = loc[a] := l; continuous = {start}; }} end"
        );
        let job = Job { model, property: Some("#synth EF(True)".into()), ..Job::default() };
        Rich::read(&job).unwrap().constructs().contains(&construct)
    };
    let untested =
        ["spare = c", "2 = spare", "spare + 1 = 2", "2 = x"].map(|start| has(Construct::UntestedStart, start));
    assert_eq!(untested, [false, true, true, false]);
    assert_eq!(["x = 1", "x = c"].map(|start| has(Construct::Feedback, start)), [false, true]);
}

#[test]
fn some_variables_occur_only_in_init_in_a_function_or_in_the_property() {
    let mut homes = BTreeSet::new();
    for rich in programs(160) {
        let program = read(&rich.job).program;
        for word in program.values.iter().map(|(word, _)| word) {
            let reads = |term: &Term| term.mentions(&|name| *name == word.name);
            let mut rest = program.clone();
            let places: BTreeSet<Place> =
                rest.placed_terms().iter().filter(|(_, it)| reads(it)).map(|it| it.0).collect();
            homes.insert(Vec::from_iter(places));
        }
    }
    assert!([vec![], vec![Place::Result], vec![Place::Property]].iter().all(|only| homes.contains(only)));
}

#[test]
fn a_workaround_names_a_shipped_witness_and_ends_when_that_passes() {
    let named = crate::profile::active().avoid.values().flatten().count();
    let avoided = |outcome: Outcome| super::amended::workarounds(&mut Rule(|_: &Job| outcome.clone())).unwrap();
    assert_eq!(avoided(Outcome::Crashed("Not_found".into())).len(), named);
    assert_eq!(avoided(Outcome::Refused("no".into())), [""; 0]);
}
