//! What a run has to say beside its findings.

use std::collections::BTreeMap;

use super::{cut_short, sentence};
use crate::record::{CauseState, FAILS_ON_CHANGE, Replay, ReplayResult, Run};
use crate::text::counted;
use crate::trial::WHOLE_PROGRAM;
use crate::words::listed;

/// What else a reader should know, in a line each: trouble first, then good news.
/// One broken part can touch every check, so each kind of trouble gets about `most` lines.
pub(super) fn remarks(run: &Run, most: usize) -> Vec<String> {
    let record = &run.record;
    let mut lines = cut_short(record.untested().into_iter().map(|reason| format!("Not tested: {reason}.")), most);
    let damaged = record.replays.iter().filter(|replay| replay.result == ReplayResult::Damaged);
    lines.extend(damaged.map(|replay| format!("The witness `{}` is damaged: {}", replay.name, replay.detail)));
    lines.extend(cut_short(run.doubts.iter().map(|doubt| sentence(doubt)), most));
    lines.extend(
        record
            .warnings
            .iter()
            .filter(|warning| *warning != FAILS_ON_CHANGE)
            .map(|warning| format!("Warning: {warning}.")),
    );
    let dead_baseline = run.evidence.as_ref().and_then(|evidence| evidence.dead_baseline.as_ref());
    lines.extend(dead_baseline.map(|reason| format!("The baseline was left out: {reason}.")));
    lines.extend(unsure_witnesses(run));
    if record.performance.unexamined_failures > 0 {
        lines.push(format!(
            "The budget left no time to put {} down to a cause.",
            counted(record.performance.unexamined_failures, "failure")
        ));
    }
    let changes = record.unjudged_changes.iter();
    lines.extend(changes.map(|change| {
        format!(
            "Changed, and the referee cannot say for better or worse: {} on {}; {}.",
            named(&change.analysis),
            counted(change.count, "model"),
            change.summary
        )
    }));
    lines.extend(record.uncovered.iter().map(|change| {
        format!(
            "A fix uncovers an old bug: {} got worse on {}; {}. report.json has the example.",
            named(&change.analysis),
            counted(change.count, "model"),
            change.summary
        )
    }));
    let masked = witnesses(run, CauseState::Masked);
    lines.extend(record.fixes.iter().map(|fix| {
        let what = if fix.analysis == WHOLE_PROGRAM { "how it reads".into() } else { format!("`{}` on", fix.analysis) };
        // Half a fix also puts answers right.
        let news = if masked.is_some() { "This build improves" } else { "Good news: this build fixes" };
        format!("{news} {what} {}. Shrunk from one of them: {}.", counted(fix.count, "model"), fix.summary)
    }));
    lines.extend(masked.map(|names| {
        format!("Only masked, and not fixed: {names}. The stored files pass, and the bug still shows on another model.")
    }));
    lines.extend(witnesses(run, CauseState::Fixed).map(|names| {
        format!("Good news: this build has fixed {names}. Each witness now passes, and its bug shows nowhere near it.")
    }));
    lines
}

/// The modelling language has no analysis of its own to name.
fn named(analysis: &str) -> String {
    if analysis == WHOLE_PROGRAM { "the reading of the language".into() } else { format!("`{analysis}`") }
}

fn state_of(run: &Run, replay: &Replay) -> Option<CauseState> {
    run.states.get(replay.cause.as_ref()?).copied()
}

/// The names of the witnesses whose causes are in this state.
fn witnesses(run: &Run, state: CauseState) -> Option<String> {
    let replays = run.record.replays.iter().filter(|replay| state_of(run, replay) == Some(state));
    Some(listed(replays.map(|replay| format!("`{}`", replay.name)), 10)).filter(|names| !names.is_empty())
}

/// The open witnesses that reached no verdict, in a line for each reason.
fn unsure_witnesses(run: &Run) -> impl Iterator<Item = String> {
    let mut by_reason = BTreeMap::<&str, Vec<String>>::new();
    let unsure = |replay: &&Replay| {
        !replay.guards_a_fix()
            && replay.result == ReplayResult::Inconclusive
            && state_of(run, replay) != Some(CauseState::Masked)
    };
    for replay in run.record.replays.iter().filter(unsure) {
        by_reason.entry(replay.detail.trim_end_matches('.')).or_default().push(format!("`{}`", replay.name));
    }
    by_reason.into_iter().map(|(reason, names)| {
        let noun = if names.len() == 1 { "witness" } else { "witnesses" };
        format!("The {noun} {} reached no verdict: {reason}.", listed(names.into_iter(), 4))
    })
}
