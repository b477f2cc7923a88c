//! Plain text, for terminals and job logs.

use std::path::Path;

use super::{remarks, size, standing, subtitle};
use crate::corpus::Witness;
use crate::record::{CheckStatus, FindingStatus, Record};
use crate::text::printable;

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
        .map(|command| format!("$ {}\n  {}", command.command, command.said));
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

/// The end of a run. A log gets the same without the table, and without a line for each known cause.
pub fn closing(record: &Record, folder: Option<&Path>, detailed: bool) -> String {
    format!("{}\n{}", account(record, folder, detailed), record.headline())
}

/// [`closing`] without the verdict.
pub(crate) fn account(record: &Record, folder: Option<&Path>, detailed: bool) -> String {
    let detailed = detailed || record.checks.is_empty();
    let mut lines = Vec::new();
    if detailed && !record.checks.is_empty() {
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
        lines.push(table(&[header].into_iter().chain(rows).collect::<Vec<_>>()) + "\n");
    } else {
        let noted = record.checks.iter().filter_map(|check| Some((check, check.note.as_ref()?)));
        let (skipped, weak): (Vec<_>, Vec<_>) = noted.partition(|(check, _)| check.status == CheckStatus::Skipped);
        let shown = if skipped.len() > 3 { &[][..] } else { &skipped };
        lines.extend(
            shown.iter().chain(&weak).map(|(check, note)| format!("{} {}: {note}", check.status.word(), check.name)),
        );
        lines.extend((skipped.len() > 3).then(|| format!("skipped {} checks; summary.md says why", skipped.len())));
    }
    for finding in record.findings.iter().filter(|finding| detailed || finding.status != FindingStatus::Known) {
        lines.push(format!("{} {}: {} [{}]", finding.id.short(), standing(finding), finding.title, size(finding)));
        if let Some(witness) = finding.witnesses.first().filter(|_| finding.status.fails_gate()) {
            lines.push(format!("  {}", witness.manifest.verdict));
            lines.extend(folder.map(|folder| format!("  witness: {}", folder.join(&finding.witness).display())));
        }
    }
    lines.extend(remarks(record));
    lines.push(subtitle(record) + &folder.map_or(String::new(), |folder| format!("; reports in {}", folder.display())));
    lines.join("\n")
}
