use super::*;
use crate::check::Fault;
use crate::generate::Seed;
use crate::record::{BehaviourChange, FailOn, Gate, KnownCauses, Record, Run, Shard};
use crate::triage::{Family, Signature};
use crate::trial::survey::Unreadable;

fn regression(analysis: Family, fault: Fault, options: &[&str]) -> Observation {
    let (options, features) = (options.iter().map(|&option| option.into()).collect(), Default::default());
    Observation::sample(
        Signature { analysis, fault, law: None, options, warned: false, cure: None, features },
        Baseline::Right,
    )
}

fn run(observations: Vec<Observation>, survey: Survey) -> Run {
    Run::decided(
        Record::empty(Seed(0), Shard::WHOLE),
        Evidence { observations, survey, ..Evidence::default() },
        KnownCauses::default(),
    )
}

fn accepting(amendments: &[Amendment]) -> Survey {
    let entry = |amendment: &Amendment| Entry { amendment: amendment.clone(), reason: None, place: String::new() };
    Survey { entries: amendments.iter().map(|it| (entry(it), Standing::Settled)).collect(), ..Survey::default() }
}

#[test]
fn an_accepted_failure_covers_its_like_and_no_other_fault_of_its_analysis() {
    let intended = regression(Family::Cycle, Fault::TooLittle, &["-layer"]);
    let survey = accepting(&offers(&run(vec![intended.clone()], Survey::default()))[0].amendments);
    let red = |one: Observation| run(vec![intended.clone(), one], survey.clone()).record.failing().count();
    assert_eq!(red(regression(Family::Cycle, Fault::TooLittle, &["-layer", "-no-green"])), 0);
    assert_eq!(red(regression(Family::Cycle, Fault::TooLittle, &[])), 1);
    assert_eq!(red(regression(Family::Cycle, Fault::TooMuch, &["-layer"])), 1);
    let standing = |observations| run(observations, survey.clone()).evidence.unwrap().standings().next().unwrap().1;
    assert_eq!((standing(vec![intended.clone()]), standing(Vec::new())), (Standing::New, Standing::Unmatched));
}

#[test]
fn a_rename_is_offered_for_its_refusal_alone_and_then_shows_in_commands() {
    let rename = Amendment::RenamedOption { old: "-layer".into(), new: "-strata".into() };
    let mut refusal = regression(Family::Cycle, Fault::Refusal, &["-layer"]);
    refusal.witness.manifest.commands[0].command = "imitator model.imi a.imiprop -layer".into();
    let survey = Survey { proposals: vec![rename.clone()], ..Survey::default() };
    let offered = offers(&run(vec![refusal.clone(), regression(Family::Game, Fault::TooMuch, &[])], survey));
    assert_eq!((offered.len(), &offered[0].amendments, offered[0].findings.len()), (2, &vec![rename.clone()], 1));
    let findings = run(vec![refusal], accepting(&[rename])).record.findings;
    assert!(findings[0].witnesses[0].manifest.commands[0].command.ends_with(" -strata"));
}

#[test]
fn output_that_cannot_be_read_is_one_gap_and_no_cause() {
    let survey =
        Survey { unreadable: vec![Unreadable { trial: None }], gaps: vec!["no line".into()], ..Survey::default() };
    let record = run(vec![regression(Family::Game, Fault::crash("unreadable"), &[])], survey).record;
    assert_eq!((record.verdict, record.findings.len(), record.untested()), (Gate::Untested, 0, vec!["no line".into()]));
}

#[test]
fn a_difference_is_accepted_against_one_base_only() {
    let (command, files, diff) = Default::default();
    let changes = vec![BehaviourChange { kind: "the warnings differ".into(), count: 1, command, files, diff }];
    let accepted = accepting(&[Amendment::Difference { difference: changes[0].kind.clone(), base: "abc".into() }]);
    let left = |base: &str| {
        let survey = Survey { base: Some(base.into()), ..accepted.clone() };
        Evidence { changes: changes.clone(), survey, fail_on: FailOn::Change, ..Evidence::default() }
            .less_accepted()
            .changes
            .len()
    };
    assert_eq!((left("abc"), left("def")), (0, 1));
}
