//! Views of the run record.

mod accept;
mod arcs;
pub(crate) mod bug;
mod diagram;
mod expected;
mod folder;
mod html;
mod junit;
pub mod markdown;
pub mod markup;
mod novel;
mod plot;
mod remarks;
mod slowdown;
pub mod terminal;
mod tested;

pub(crate) use folder::read_run;
pub use folder::{RunFolder, read_record};
pub use html::html;
pub use junit::junit;
pub(crate) use tested::pointer;

use std::sync::Arc;

use self::remarks::remarks;
use crate::corpus::Witness;
use crate::model::Model;
use crate::record::{BehaviourChange, Finding, Record, Run};
use crate::text::counted;

/// A longer list is cut short, so that what is new stays on the screen.
const MOST_LISTED: usize = 5;

/// The first `most` lines, and one that counts the rest.
fn cut_short(lines: impl IntoIterator<Item = String>, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = lines.into_iter().collect();
    let more = lines.len().saturating_sub(most);
    if more > 1 {
        lines.truncate(most);
        lines.push(format!("And {more} more such lines, which report.html has."));
    }
    lines
}

/// With a capital and a full stop.
fn sentence(text: &str) -> String {
    let mut characters = text.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// What was tested, and how the build compares with the baseline.
fn opening(run: &Run) -> Vec<String> {
    let behaviour = run.behaviour().map(|(comparison, _)| sentence(&comparison));
    let absent = run.coverage.as_ref().and_then(tested::absent);
    let tested = run.coverage.iter().map(tested::opening).chain(absent).chain(behaviour);
    accept::accepted(run).into_iter().chain(tested).chain(slowdown::lines(run.speed())).collect()
}

fn behaviour_changes(run: &Run) -> &[BehaviourChange] {
    run.behaviour().map_or(&[], |(_, changes)| changes)
}

/// The binaries, the seed and the amount of work.
fn subtitle(record: &Record) -> String {
    let baseline = record.baseline.as_ref().map_or(String::new(), |baseline| format!(" against {baseline}"));
    let binary = if record.imitator.name.is_empty() { "No binary".into() } else { record.imitator.to_string() };
    format!(
        "{binary}{baseline}; seed {}; {} and {} in {:.1} s",
        record.seed,
        counted(record.verdicts(), "verdict"),
        counted(record.replays.len() as u64, "replay"),
        record.elapsed_seconds
    )
}

/// Empty for a witness that is no plain model.
fn size(finding: &Finding) -> String {
    if finding.locations == 0 {
        return String::new();
    }
    format!("{}, {}", counted(finding.locations as u64, "location"), counted(finding.transitions as u64, "transition"))
}

/// Why the finding does or does not fail the gate.
fn standing(run: &Run, finding: &Finding) -> String {
    match run.reason(finding) {
        reason if reason.is_empty() => finding.status.word().into(),
        reason => format!("{} ({reason})", finding.status.word()),
    }
}

/// The model of a witness, if it has one to draw. An unfolded one has locations that the reader's file lacks.
fn drawn_model(witness: &Witness) -> Option<Arc<Model>> {
    let (model, (text, _)) = (witness.case("").ok()?.model, witness.under_test());
    let as_written = model.locations().all(|location| text.contains(location.name.as_str()));
    (as_written && model.locations().next().is_some()).then_some(model)
}
