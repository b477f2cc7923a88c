//! Views of the run record.

mod arcs;
mod diagram;
mod folder;
mod html;
mod junit;
pub mod markdown;
pub mod markup;
mod plot;
pub mod terminal;
mod tested;

pub(crate) use folder::read_run;
pub use folder::{RunFolder, read_record};
pub use html::html;
pub use junit::junit;
pub(crate) use tested::pointer;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::corpus::Witness;
use crate::model::Model;
use crate::record::{BehaviourChange, Finding, Record, Replay, ReplayResult, Run};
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

/// What else a reader should know, in a line each: trouble first, then good news.
/// One broken part can touch every check, so each kind of trouble gets about `most` lines.
fn remarks(run: &Run, most: usize) -> Vec<String> {
    let record = &run.record;
    let mut lines = cut_short(record.untested().into_iter().map(|reason| format!("Not tested: {reason}.")), most);
    let damaged = record.replays.iter().filter(|replay| replay.result == ReplayResult::Damaged);
    lines.extend(damaged.map(|replay| format!("The witness `{}` is damaged: {}", replay.name, replay.detail)));
    lines.extend(cut_short(run.doubts().iter().map(|doubt| sentence(doubt)), most));
    lines.extend(record.warnings.iter().map(|warning| format!("Warning: {warning}.")));
    lines.extend(unsure_witnesses(record));
    if record.performance.unexamined_failures > 0 {
        lines.push(format!(
            "The budget left no time to put {} down to a cause.",
            counted(record.performance.unexamined_failures, "failure")
        ));
    }
    let changes = record.unjudged_changes.iter();
    lines.extend(changes.map(|change| {
        format!(
            "Changed, and the referee cannot say for better or worse: `{}` on {}; {}.",
            change.analysis,
            counted(change.count, "model"),
            change.summary
        )
    }));
    lines.extend(record.uncovered.iter().map(|change| {
        format!(
            "A fix uncovers an old bug: `{}` got worse on {}; {}. report.json has the example.",
            change.analysis,
            counted(change.count, "model"),
            change.summary
        )
    }));
    lines.extend(record.fixes.iter().map(|fix| {
        format!("Good news: this build fixes `{}` on {}; {}.", fix.analysis, counted(fix.count, "model"), fix.summary)
    }));
    let passing: Vec<_> = record.replays.iter().filter(|replay| replay.is_good_news()).collect();
    let names = tested::listed(passing.iter().map(|replay| format!("`{}`", replay.name)), 10);
    lines.extend(match passing.len() {
        0 => None,
        1 => Some(format!(
            "Good news: the open witness {names} now passes. `imigate corpus set-status` can mark it fixed."
        )),
        _ => Some(format!(
            "Good news: the open witnesses {names} now pass. `imigate corpus set-status` can mark them fixed."
        )),
    });
    lines
}

/// The open witnesses that reached no verdict, in a line for each reason.
fn unsure_witnesses(record: &Record) -> impl Iterator<Item = String> {
    let mut by_reason = BTreeMap::<&str, Vec<String>>::new();
    let unsure = |replay: &&Replay| !replay.guards_a_fix() && replay.result == ReplayResult::Inconclusive;
    for replay in record.replays.iter().filter(unsure) {
        by_reason.entry(replay.detail.trim_end_matches('.')).or_default().push(format!("`{}`", replay.name));
    }
    by_reason.into_iter().map(|(reason, names)| {
        let noun = if names.len() == 1 { "witness" } else { "witnesses" };
        format!("The {noun} {} reached no verdict: {reason}.", tested::listed(names.into_iter(), 4))
    })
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
    run.coverage.iter().map(tested::opening).chain(absent).chain(behaviour).collect()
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

/// The model of a witness, if it has one to draw.
fn drawn_model(witness: &Witness) -> Option<Arc<Model>> {
    witness.case("").ok().map(|case| case.model).filter(|model| model.locations().next().is_some())
}
