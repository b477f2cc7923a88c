//! What the tests share.

pub mod act;
pub mod github;
pub mod history;
pub mod runner;
pub mod sandbox;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use imigate::builtin::{Planted, Settings, solve};
use imigate::check::{Case, Failure, Inquiry, Verdict, judge};
use imigate::config::Config;
use imigate::constraint::{Point, Union};
use imigate::corpus::{Origin, Witness};
use imigate::generate::{ModelIndex, Seed, Specification, generate};
use imigate::model::{Dialect, Model, Property, no_includes, read_model, read_property};
use imigate::query::{Answer, Outcome, Question, Soundness};
use imigate::record::{Finding, FindingStatus, Record, Shard};
use imigate::referee::{Effort, Referee};
use imigate::text::Source;
use imigate::triage::{Lineage, Signature};
use proptest::test_runner::{Config as Cases, RngSeed};

pub use self::sandbox::Sandbox;

/// A path in this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files below a folder, sorted.
pub fn files_below(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    glob::glob(&format!("{}/{pattern}", glob::Pattern::escape(folder.to_str().unwrap()))).unwrap().flatten().collect()
}

/// The real binary, if `IMITATOR` names one.
pub fn real_imitator() -> Option<PathBuf> {
    std::env::var_os("IMITATOR").filter(|path| !path.is_empty()).map(|path| std::path::absolute(path).unwrap())
}

pub fn seeded(cases: u32) -> Cases {
    Cases { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Cases::default() }
}

pub fn specification(name: &str) -> Specification {
    Config::built_in().unwrap().specification(name).unwrap().clone()
}

pub fn random_models(name: &str, count: u64) -> impl Iterator<Item = (ModelIndex, Model)> + use<> {
    let specification = specification(name);
    (0..count).map(ModelIndex).map(move |index| (index, generate(&specification, Seed(7), index)))
}

pub fn parse_model(text: &str) -> Model {
    read_model(&Source::new("model.imi", text), &no_includes).unwrap_or_else(|error| panic!("{error}"))
}

/// One automaton with clocks x and y and parameters p and q. It starts in l0, and actions named c... are controllable.
pub fn pta_text(locations: &str) -> String {
    let mut actions: Vec<&str> = locations.split("sync ").skip(1).filter_map(|rest| rest.split(' ').next()).collect();
    actions.sort_unstable();
    actions.dedup();
    let controllable: Vec<&str> = actions.iter().copied().filter(|action| action.starts_with('c')).collect();
    format!(
        "controllable actions: {};\nvar x, y : clock; p, q : parameter;\nautomaton pta actions: {};\n{locations}\nend\n\
         init := {{ discrete = loc[pta] := l0; continuous = x = 0 & y = 0 & p >= 0 & q >= 0; }}\nend\n",
        controllable.join(", "),
        actions.join(", "),
    )
}

pub fn pta(locations: &str) -> Model {
    parse_model(&pta_text(locations))
}

pub fn property(text: &str, model: &Model) -> Property {
    let mode = if text.contains('#') { "" } else { "#synth " };
    read_property(&Source::new("property", format!("{mode}{text}")), model).unwrap_or_else(|error| panic!("{error}"))
}

pub fn set(text: &str) -> Union {
    text.parse().unwrap()
}

/// From `p = 1, q = 1/2`.
pub fn point(text: &str) -> Point {
    text.split(", ")
        .filter_map(|part| part.split_once(" = "))
        .map(|(name, value)| (name.into(), value.parse().unwrap()))
        .collect()
}

pub fn labelled(text: &str, soundness: Soundness) -> Outcome {
    Outcome::Answered(Answer { set: set(text), soundness, warned: false })
}

pub fn exact(text: &str) -> Outcome {
    labelled(text, Soundness::Exact)
}

pub fn refereed(model: Model, text: &str, options: &str) -> Case {
    Case::refereed(Question {
        property: property(text, &model),
        model: Arc::new(model),
        options: options.parse().unwrap(),
    })
}

pub fn verdict(case: &Case, outcomes: &[Outcome], inquiry: Inquiry<'_>) -> Verdict {
    judge(case, &case.questions().unwrap(), outcomes, &mut Referee::new(&case.model, Effort::CAREFUL), inquiry)
}

/// The failure of a claim about a model.
pub fn failure(locations: &str, text: &str, options: &str, said: &str) -> Failure {
    verdict(&refereed(pta(locations), text, options), &[exact(said)], Inquiry::default()).failures().remove(0)
}

/// The built-in checker, in this process and cut off at a depth.
pub fn built_in(question: &Question, faults: &[Planted]) -> Outcome {
    let settings = Settings { faults: faults.to_vec(), depth_limit: Some(6), ..Settings::default() };
    match solve(&question.model.prepared_for(&question.property), &question.property, &settings) {
        Ok((set, soundness)) => Outcome::Answered(Answer { set, soundness, warned: false }),
        Err(imigate::builtin::Failure::Internal(message)) => Outcome::Crashed(message.into()),
        Err(imigate::builtin::Failure::Unsupported(message)) => Outcome::Refused(message.into()),
    }
}

pub fn witness(failure: &Failure) -> Witness {
    Witness::new(failure, Signature::of(failure), None, failure, Origin::default(), Dialect::Current)
}

pub fn finding(failure: &Failure, status: FindingStatus) -> Finding {
    let witness = witness(failure);
    let mut finding = Finding {
        id: witness.manifest.cause.clone(),
        aliases: Vec::new(),
        check: imigate::check::CheckName("ef-referee".into()),
        status,
        lineage: Lineage::Unknown,
        in_corpus: false,
        muted: None,
        title: String::new(),
        witness: String::new(),
        locations: 0,
        transitions: 0,
        first_model: 1,
        first_seconds: 0.0,
        hits: 1,
        witnesses: vec![witness],
    };
    finding.settle();
    finding
}

pub fn record(findings: Vec<Finding>) -> Record {
    let mut record = Record { findings, ..Record::empty(Seed(1), Shard::WHOLE) };
    record.imitator.commit = Some("c0ffee1234".into());
    record.conclude();
    record
}
