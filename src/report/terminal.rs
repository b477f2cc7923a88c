//! Plain text, for terminals and job logs.

use std::path::Path;

use super::{MOST_LISTED, behaviour_changes, cut_short, opening, remarks, size, standing, subtitle, tested};
use crate::corpus::Witness;
use crate::record::{CheckRecord, CheckStatus, Finding, FindingStatus, Reason, Record, Run};
use crate::text::{counted, printable};

/// Text that neither a terminal nor GitHub's runner would take for a command.
pub fn inert(text: &str) -> String {
    let line = |line: &str| if line.trim_start().starts_with("::") { format!("> {line}") } else { line.to_owned() };
    printable(text).replace("##[", "## [").split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Pads each column but the last to its widest cell.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell}{}  ", " ".repeat(width - cell.chars().count())))
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// What was said and what is true, without the files.
pub fn claim(witness: &Witness) -> String {
    let manifest = &witness.manifest;
    let commands = manifest
        .commands
        .iter()
        .chain(&manifest.contrast)
        .map(|command| format!("$ {}\n  {}", witness.lines_to_paste(&command.command).join("\n$ "), command.said));
    [manifest.verdict.clone()]
        .into_iter()
        .chain(manifest.evidence.clone())
        .chain(commands)
        .collect::<Vec<_>>()
        .join("\n")
}

/// The claim, with the files that its commands read.
pub fn witness(witness: &Witness) -> String {
    let files = witness.inputs().into_iter().map(|(name, text)| format!("\n\n--- {name}\n{}", text.trim_end()));
    [claim(witness)].into_iter().chain(files).collect()
}

/// The end of a run, with what is new first. A log has no table, and no line for each known cause.
pub fn closing(record: &Record, folder: Option<&Path>, detailed: bool) -> String {
    let run = Run::from(record.clone());
    format!("{}\n{}", account(&run, folder, detailed), run.headline())
}

/// [`closing`] without the verdict.
pub(crate) fn account(run: &Run, folder: Option<&Path>, detailed: bool) -> String {
    let (record, mut lines) = (&run.record, opening(run));
    for finding in record.failing() {
        lines.push(cause(run, finding));
        lines.extend(finding.witnesses.first().map(|witness| format!("  {}", witness.manifest.verdict)));
        lines.extend(tested::plain_clue(run, finding).map(|clue| format!("  {clue}")));
        lines.extend(folder.map(|folder| format!("  witness: {}", folder.join(&finding.witness).display())));
    }
    lines.extend(super::slowdown::details(run.speed()));
    lines.extend(super::novel::plain(run));
    let changes = behaviour_changes(run).iter();
    lines.extend(changes.map(|change| format!("changed: {} [{}]", change.kind, counted(change.count, "case"))));
    let never_ran = run.coverage.as_ref().map(tested::never_ran).unwrap_or_default();
    lines.extend(never_ran.iter().take(MOST_LISTED).map(|(path, lines)| format!("never ran: {path}: {lines}")));
    lines.extend((never_ran.len() > MOST_LISTED).then(|| "summary.md has more changed lines that never ran".into()));
    let with_status = |status| record.findings.iter().filter(move |finding| finding.status == status);
    lines.extend(with_status(FindingStatus::Flaky).map(|finding| cause(run, finding)));
    let most = if folder.is_some() { MOST_LISTED } else { usize::MAX };
    lines.extend(remarks(run, most));
    // A replay has no checks, and is asked for its causes.
    match record.count(FindingStatus::Known) {
        known if record.checks.is_empty() || detailed && known <= MOST_LISTED => {
            lines.extend(with_status(FindingStatus::Known).map(|finding| cause(run, finding)))
        }
        known if detailed => lines.push(format!("{known} known causes; summary.md lists them")),
        _ => {}
    }
    let few = (1..=MOST_LISTED).contains(&record.checks.len());
    lines.extend(if detailed && few { vec![check_table(record)] } else { check_notes(record, most) });
    lines.extend(super::accept::plain(run));
    lines.push(subtitle(record) + &folder.map_or(String::new(), |folder| format!("; reports in {}", folder.display())));
    lines.join("\n")
}

fn cause(run: &Run, finding: &Finding) -> String {
    let size = Some(size(finding)).filter(|size| !size.is_empty()).map_or(String::new(), |size| format!(" [{size}]"));
    // A replay cannot tell a witness that was found a minute ago from one of an old bug.
    let is_replayed = run.record.checks.is_empty() && run.reasons.get(&finding.id) == Some(&Reason::OpenCause);
    let standing = if is_replayed { "still fails".into() } else { standing(run, finding) };
    format!("{} {standing}: {}{size}", finding.id.short(), finding.title)
}

fn check_table(record: &Record) -> String {
    let header = ["check", "status", "models", "conclusive", "failures", "note"].map(String::from).to_vec();
    let rows = record.checks.iter().map(|check| {
        let counts =
            [check.counts.models, check.counts.conclusive, check.counts.failures].map(|count| count.to_string());
        [check.name.to_string(), check.status.word().into()]
            .into_iter()
            .chain(counts)
            .chain([check.note.clone().unwrap_or_default()])
            .collect()
    });
    table(&[header].into_iter().chain(rows).collect::<Vec<_>>())
}

/// The checks that were skipped, or are weaker than they look.
fn check_notes(record: &Record, most: usize) -> Vec<String> {
    // A finding explains its own check, and those that tested nothing are among the remarks.
    let is_told = |check: &&CheckRecord| {
        matches!(check.status, CheckStatus::Inconclusive | CheckStatus::Failed) && record.failing().next().is_some()
    };
    let noted =
        record.checks.iter().filter(|check| !is_told(check)).filter_map(|check| Some((check, check.note.as_ref()?)));
    let (skipped, weak): (Vec<_>, Vec<_>) = noted.partition(|(check, _)| check.status == CheckStatus::Skipped);
    let shown = if skipped.len() > 3 { &[][..] } else { &skipped };
    let notes =
        shown.iter().chain(&weak).map(|(check, note)| format!("{} {}: {note}", check.status.word(), check.name));
    let mut notes = cut_short(notes, most);
    notes.extend((skipped.len() > 3).then(|| format!("skipped {} checks; summary.md says why", skipped.len())));
    notes
}
