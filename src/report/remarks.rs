//! What a run has to say beside its findings.

use std::collections::BTreeMap;

use super::{cut_short, sentence, tested};
use crate::record::{Record, Replay, ReplayResult, Run};
use crate::text::counted;

/// What else a reader should know, in a line each: trouble first, then good news.
/// One broken part can touch every check, so each kind of trouble gets about `most` lines.
pub(super) fn remarks(run: &Run, most: usize) -> Vec<String> {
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
