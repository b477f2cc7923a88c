//! The check, on a stand-in whose language has grown a word.

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::check::{Doubt, Fault};
use crate::coverage::Sites;
use crate::generate::{Luck, ModelIndex, Seed, Specification};
use crate::model::Dialect;
use crate::query::{Answer, Outcome, Soundness};
use crate::referee::Effort;
use crate::subject::{Job, Output};
use crate::trial::written::Tokens;
use crate::trial::{AnyTrial, Binary, Draw, Ruling, Supply, descend};

const HELP: &str = "Usage\n  -new-queue-EF  A queue.\n";
const DOOR: &str = "(* A door. *)
var x : clock;
automaton door
loc shut: invariant True
  when x amid [2, 5] goto open;
loc open: invariant x <= 7
  when x >= 3 do {x := 0} goto shut;
end
init := { discrete = loc[door] := shut; continuous = x = 0; }
end";

struct StandIn(fn(&Job) -> Outcome);

impl Binary for StandIn {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        let (outcome, log, files) = (self.0(job), String::new(), Default::default());
        let (completed, cpu, sites) = (outcome.answer().is_some(), Duration::ZERO, Sites::default());
        Ok(Arc::new(Output { outcome, completed, log, files, cpu, sites, exhausted: None, peak_memory: None }))
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }

    fn help(&self) -> &str {
        HELP
    }

    fn effort(&self) -> Effort {
        Effort::QUICK
    }
}

fn answer(set: &str) -> Outcome {
    Outcome::Answered(Answer { set: set.parse().unwrap(), soundness: Soundness::Exact, warned: false })
}

fn crashes_on_an_empty_interval(job: &Job) -> Outcome {
    let words: Vec<&str> = Tokens::new(&job.model).words().collect();
    let number = |word: &str| word.parse::<u32>().ok();
    let is_empty =
        |run: &[&str]| run[0] == "amid" && number(run[2]).zip(number(run[4])).is_some_and(|(low, high)| low > high);
    if words.windows(5).any(is_empty) { Outcome::Crashed("Fatal exception `Not_found`".into()) } else { answer("True") }
}

fn examples(models: &[(&str, &str)], changed: &[&str]) -> Examples {
    let sample = |&(name, model): &(&str, &str)| {
        let property = Some("property := #synth EF(loc[door] = open);".into());
        Sample {
            name: name.into(),
            paths: vec![format!("/repository/{name}").into()],
            job: Job { model: model.into(), property, ..Job::default() },
        }
    };
    Examples::new(Collection { samples: models.iter().map(sample).collect(), unread: 0 }, changed, HELP)
}

fn search(examples: &Examples, binary: fn(&Job) -> Outcome, draws: u64) -> Vec<(AnyTrial, Ruling)> {
    let specification = Specification::default();
    let draw =
        |index| examples.draw(&Draw { luck: Luck::new(Seed(1), ModelIndex(index)), specification: &specification });
    (0..draws).filter_map(draw).map(|trial| (trial.clone(), trial.judge(&mut StandIn(binary)).unwrap())).collect()
}

fn fails(trial: &AnyTrial, binary: fn(&Job) -> Outcome) -> Option<Fault> {
    if let Ruling::Fails(flaw) = trial.judge(&mut StandIn(binary)).unwrap() { Some(flaw.fault) } else { None }
}

#[test]
fn a_crash_that_only_a_variation_meets_is_found_shrunk_and_replayed_from_its_files() {
    let binary = crashes_on_an_empty_interval;
    let tried = search(&examples(&[("door.imi", DOOR)], &[]), binary, 300);
    assert!(tried[0].0.job(Dialect::Current).model == DOOR && matches!(tried[0].1, Ruling::Holds { .. }));
    let (failing, _) = tried.into_iter().find(|(_, ruling)| matches!(ruling, Ruling::Fails(_))).unwrap();
    assert!(!failing.may_fail());
    let (smallest, _) = descend(failing, |smaller| Ok::<_, ()>(fails(smaller, binary).is_some()));
    let job = smallest.job(Dialect::Current);
    assert!(Tokens::new(&job.model).count() <= 6, "{}", job.model);
    let replayed = crate::trial::open(&smallest.stored(), &job).unwrap();
    assert_eq!([fails(&replayed, binary).is_some(), fails(&replayed, |_| answer("True")).is_some()], [true, false]);
}

#[test]
fn a_crash_that_needs_no_foreign_syntax_shrinks_to_files_that_the_baseline_reads() {
    // Like a real one, it crashes only after it has parsed the files.
    let binary = |job: &Job| {
        let known = Job { model: job.model.replace("amid [2, 5]", ">= 2"), ..job.clone() };
        match (retold::parses(&known), job.model.contains("x := shut")) {
            (true, true) => Outcome::Crashed("Fatal exception `Not_found`".into()),
            (true, false) => answer("True"),
            (false, _) => Outcome::Refused("syntax error".into()),
        }
    };
    let job = Job { model: DOOR.replace("x := 0", "x := shut"), ..Job::default() };
    let failing = example::Example::trial(job, Default::default(), example::Origin::Varied(retold::Validity::Foreign));
    let fault = fails(&failing, binary).unwrap();
    let (smallest, _) = descend(failing, |smaller| Ok::<_, ()>(fails(smaller, binary).as_ref() == Some(&fault)));
    assert!(retold::parses(&smallest.job(Dialect::Current)) && smallest.may_fail());
}

#[test]
fn a_crash_that_shrinks_to_an_invalid_program_counts_only_beside_the_baseline() {
    let job = Job { model: DOOR.replace("x amid [2, 5]", "True <= 2"), ..Job::default() };
    let unread = example::Example::trial(job, Default::default(), example::Origin::Varied(retold::Validity::Valid));
    assert!(!unread.may_fail());
    let (smallest, _) = descend(unread, |smaller| Ok::<_, ()>(smaller.stored().kind == "invalid-program"));
    assert!(smallest.stored().kind == "invalid-program" && smallest.may_fail());
}

#[test]
fn an_option_that_changes_the_answer_is_found_in_syntax_that_cannot_be_read() {
    let binary = |job: &Job| answer(if job.options.has("-new-queue-EF") { "p > 1" } else { "p >= 1" });
    let tried = search(&examples(&[("door.imi", DOOR)], &[]), binary, 40);
    let Some((_, Ruling::Fails(flaw))) = tried.iter().find(|(_, ruling)| matches!(ruling, Ruling::Fails(_))) else {
        panic!()
    };
    assert_eq!(flaw.verdict, "`-new-queue-EF` must change nothing, but it changes the answer at p = 1");
}

#[test]
fn the_referee_judges_an_example_that_can_be_read() {
    let readable = DOOR.replace("x amid [2, 5]", "x >= 2");
    let first = |binary| search(&examples(&[("door.imi", &readable)], &[]), binary, 1).remove(0).1;
    assert!(matches!(first(|_| answer("True")), Ruling::Holds { trivial: false }));
    assert!(matches!(first(|_| answer("False")), Ruling::FailsAsCase(_)));
}

#[test]
fn a_crash_in_a_corner_of_the_language_counts_only_beside_the_baseline_or_in_a_new_file() {
    let plain = DOOR.replace("x amid [2, 5]", "x >= 2");
    let corner =
        format!("controllable actions: push;\n{}", plain.replace("automaton door", "automaton door actions: push;"));
    let is_excused = |model: &str, changed: &[&str]| {
        let crash = |_: &Job| Outcome::Crashed("Fatal exception `Not_found`".into());
        search(&examples(&[("door.imi", model)], changed), crash, 1)[0].0.may_fail()
    };
    assert_eq!(
        [is_excused(&plain, &[]), is_excused(&corner, &[]), is_excused(&corner, &["door.imi"])],
        [false, true, false]
    );
}

#[test]
fn a_file_that_is_refused_or_does_not_finish_is_run_once_counted_and_passed_over() {
    let examples = examples(&[("bad.imi", "bad"), ("long.imi", "long")], &[]);
    let binary = |job: &Job| if job.model == "bad" { Outcome::Refused("no".into()) } else { Outcome::Unfinished };
    let tried = search(&examples, binary, 50);
    assert!(tried.len() == 2 && tried.iter().all(|(trial, _)| trial.may_be_refused()));
    assert!(
        tried.iter().all(|(_, ruling)| matches!(ruling, Ruling::Inconclusive(Doubt::Refused(_) | Doubt::Unfinished)))
    );
    let expected =
        "Of 2 examples, these were passed over: 1 that IMITATOR refuses, 1 that take longer than the search waits.";
    assert_eq!(examples.omissions(), [expected]);
}

#[test]
fn the_files_of_the_diff_get_half_of_the_draws_and_more_of_the_budget() {
    let (old, new) = (format!("(* old *){DOOR}"), format!("(* new *){DOOR}"));
    let mut models = vec![("tests/old.imi", old.as_str()); 200];
    models.push(("tests/new.imi", &new));
    let [aimed, plain] = [&["tests/new.imi"][..], &["w.imi"]].map(|changed| examples(&models, changed));
    let of_the_new = |examples| {
        let tried = search(examples, |_| answer("True"), 200);
        tried.iter().filter(|(trial, _)| trial.job(Dialect::Current).model.starts_with("(* new")).count()
    };
    assert!((80..120).contains(&of_the_new(&aimed)) && of_the_new(&plain) < 10);
    assert!(aimed.share() > plain.share() && aimed.share() < Some(0.5));
}
