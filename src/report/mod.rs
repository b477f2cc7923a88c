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

pub(crate) use folder::read_run;
pub use folder::{RunFolder, read_record};
pub use html::html;
pub use junit::junit;

use crate::record::{Finding, Record, ReplayResult};
use crate::text::counted;
use crate::triage::Lineage;

/// What else a reader should know, in a line each: trouble first, then good news.
fn remarks(record: &Record) -> Vec<String> {
    let mut lines: Vec<String> = record.untested().into_iter().map(|reason| format!("Not tested: {reason}.")).collect();
    let damaged = record.replays.iter().filter(|replay| replay.result == ReplayResult::Damaged);
    lines.extend(damaged.map(|replay| format!("The witness `{}` is damaged: {}", replay.name, replay.detail)));
    lines.extend(record.warnings.iter().map(|warning| format!("Warning: {warning}.")));
    let unsure =
        record.replays.iter().filter(|replay| !replay.guards_a_fix() && replay.result == ReplayResult::Inconclusive);
    lines.extend(unsure.map(|replay| format!("The witness `{}` reached no verdict: {}.", replay.name, replay.detail)));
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
    let passing = record.replays.iter().filter(|replay| replay.is_good_news());
    lines.extend(passing.map(|replay| {
        format!(
            "Good news: the open witness `{}` now passes. `imigate corpus set-status` can mark it fixed.",
            replay.name
        )
    }));
    lines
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

fn size(finding: &Finding) -> String {
    format!("{}, {}", counted(finding.locations as u64, "location"), counted(finding.transitions as u64, "transition"))
}

/// Why the finding does or does not fail the gate.
fn standing(finding: &Finding) -> String {
    let why = match (&finding.muted, finding.lineage) {
        (Some(reason), _) => format!(" (muted: {reason})"),
        (None, Lineage::Inherited) => " (the baseline has it too)".into(),
        (None, Lineage::Introduced) => " (the baseline gets it right)".into(),
        (None, Lineage::Unknown) => String::new(),
    };
    format!("{}{why}", finding.status.word())
}
