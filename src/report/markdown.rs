//! Markdown: the summary of a run, and the bug report for a finding.

use super::markup::{block, code, folded, prose};
use super::{
    MOST_LISTED, behaviour_changes, diagram, drawn_model, opening, remarks, sentence, size, standing, subtitle, tested,
};
use crate::corpus::Witness;
use crate::coverage::{Coverage, Pointer};
use crate::record::{BehaviourChange, Finding, Record, Run};
use crate::text::{counted, truncate};

/// With this, a summary fits a comment's 65,536 characters.
const LONGEST_SUMMARY: usize = 60_000;
const LONGEST_FILE: usize = 6_000;
/// Findings that are shown in full. Further ones are folded.
const MOST_OPEN: usize = 2;

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| format!("| {} |", cells.join(" | "));
    let head = [
        line(&header.iter().map(|&cell| cell.into()).collect::<Vec<_>>()),
        format!("|{}", "---|".repeat(header.len())),
    ];
    head.into_iter().chain(rows.map(|row| line(&row))).collect::<Vec<_>>().join("\n")
}

fn bullets(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}

fn never_ran(coverage: &Coverage) -> String {
    let files = tested::never_ran(coverage);
    let list = bullets(files.iter().take(100).map(|(path, lines)| format!("{}: {lines}", code(path))));
    match files.len() {
        0 => String::new(),
        1..=8 => format!("### Changed lines that never ran\n\n{list}"),
        count => folded(&format!("Changed lines that never ran, in {count} files"), &list),
    }
}

fn behaviour_change(change: &BehaviourChange) -> String {
    let inputs = change.files.iter().map(|(name, text)| file(name, text));
    let example: Vec<String> = inputs.chain([block("sh", &truncate(&change.command, 1_000))]).collect();
    format!(
        "### Changed: {} ({})\n\n{}\n\n{}",
        prose(&truncate(&change.kind, 200)),
        counted(change.count, "case"),
        block("diff", &truncate(&change.diff, 2_000)),
        folded("The example", &example.join("\n\n"))
    )
}

fn other_causes(run: &Run) -> Option<String> {
    let others: Vec<&Finding> = run.record.findings.iter().filter(|finding| !finding.status.fails_gate()).collect();
    let rows = others.iter().map(|finding| {
        let (standing, title) = (prose(&standing(run, finding)), prose(&finding.title));
        vec![code(finding.id.short()), standing, title, size(finding), finding.hits.to_string()]
    });
    let table = table(&["Cause", "Status", "Fault", "Witness", "Hits"], rows);
    (!others.is_empty()).then(|| folded(&format!("Causes that do not fail the gate ({})", others.len()), &table))
}

fn checks(record: &Record) -> Option<String> {
    let rows = record.checks.iter().map(|check| {
        let counts = [check.counts.models, check.counts.conclusive, check.counts.trivial, check.counts.failures]
            .map(|count| count.to_string());
        [code(&check.name.0), check.status.word().into()]
            .into_iter()
            .chain(counts)
            .chain([prose(check.note.as_deref().unwrap_or(""))])
            .collect()
    });
    let table = table(&["Check", "Status", "Models", "Conclusive", "Trivial", "Failures", "Note"], rows);
    (!record.checks.is_empty()).then(|| folded(&format!("Checks ({})", record.checks.len()), &table))
}

pub fn summary(record: &Record) -> String {
    summary_of(&record.clone().into())
}

pub(crate) fn summary_of(run: &Run) -> String {
    let line = |text: &String| prose(&truncate(text, 700));
    let mut sections = vec![format!("## imigate: {}", line(&run.headline()))];
    sections.extend(opening(run).iter().map(line));
    for (position, finding) in run.record.failing().enumerate() {
        let report = bug_report_with(finding, tested::pointer(run, finding), None);
        let report = if position < MOST_OPEN { report } else { folded("The witness", &report) };
        sections.push(format!("### {}: {}\n\n{report}", prose(&standing(run, finding)), prose(&finding.title)));
    }
    let remarks = bullets(remarks(run, MOST_LISTED).iter().take(30).map(line));
    let heading = if run.record.failing().next().is_some() && !remarks.is_empty() { "### Also\n\n" } else { "" };
    sections.push(format!("{heading}{remarks}"));
    sections.extend(behaviour_changes(run).iter().map(behaviour_change));
    sections.extend(run.coverage.iter().map(never_ran));
    sections.extend(other_causes(run).into_iter().chain(checks(&run.record)));
    let omissions = bullets(run.omissions().iter().take(30).map(|omission| line(&sentence(omission))));
    sections.extend((!omissions.is_empty()).then(|| folded("Left out on purpose", &omissions)));
    sections.push(format!("<sub>{}</sub>", line(&subtitle(&run.record))));
    // Whole sections only, so that no fence is left open.
    let (mut length, mut text, mut cut) = (0, String::new(), false);
    for section in sections.iter().filter(|section| !section.is_empty()) {
        let fits = length + section.chars().count() < LONGEST_SUMMARY;
        cut |= !fits;
        if fits {
            length += section.chars().count() + 2;
            text.extend([section, "\n\n"]);
        }
    }
    text + if cut { "More is in `report.html`.\n" } else { "" }
}

fn file(name: &str, text: &str) -> String {
    format!("{}\n{}", code(name), block("", &truncate(text, LONGEST_FILE)))
}

fn files(witness: &Witness) -> String {
    witness.inputs().iter().map(|(name, text)| file(name, text)).collect::<Vec<_>>().join("\n\n")
}

/// A label that links to a line. The path is foreign, so it can only name a file below `blob`.
fn link(blob: Option<&str>, label: &str, path: &str, line: u32) -> String {
    let plain = |part: &str| part != ".." && part.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    let label = code(&truncate(label, 200));
    match blob.filter(|_| path.len() < 200 && path.split('/').all(plain)) {
        Some(blob) => format!("[{label}]({blob}/{path}#L{line})"),
        None => label,
    }
}

fn commands(witness: &Witness) -> String {
    let manifest = &witness.manifest;
    let said = manifest
        .commands
        .iter()
        .map(|command| (command, "says"))
        .chain(manifest.contrast.iter().map(|command| (command, "gets it right")));
    let one_line = |text: &str| truncate(text, 1_000).replace('\n', " ");
    block(
        "sh",
        &said
            .map(|(command, verb)| format!("{}\n# {verb}: {}", one_line(&command.command), one_line(&command.said)))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// All that a maintainer needs to reproduce and understand the finding.
pub fn bug_report(finding: &Finding) -> String {
    bug_report_with(finding, None, None)
}

/// With where to look. `blob` is the address under which the files of the tested commit are shown.
pub(crate) fn bug_report_with(finding: &Finding, pointer: Option<&Pointer>, blob: Option<&str>) -> String {
    let Some((witness, variants)) = finding.witnesses.split_first() else { return String::new() };
    let manifest = &witness.manifest;
    let mut sections = vec![format!("**{}**", prose(&truncate(&manifest.verdict, 1_000)))];
    sections.extend(manifest.evidence.iter().chain(&manifest.reason).map(|text| prose(&truncate(text, 2_000))));
    sections
        .extend(pointer.and_then(|pointer| tested::clue(pointer, |label, path, line| link(blob, label, path, line))));
    sections.extend([files(witness), commands(witness)]);
    sections
        .extend(drawn_model(witness).and_then(|model| diagram::mermaid(&model)).map(|chart| block("mermaid", &chart)));
    let origin = &manifest.origin;
    let facts = [
        Some((
            "Valuation",
            if manifest.valuation.is_empty() { "none needed".into() } else { code(&manifest.valuation.to_string()) },
        )),
        Some(("Found on", prose(&origin.imitator.name))),
        origin.imitator.commit.as_ref().map(|commit| ("Commit", code(commit))),
        origin.check.as_ref().map(|check| ("Check", code(&check.0))),
        origin
            .seed
            .map(|seed| ("Seed", origin.model.map_or(seed.to_string(), |index| format!("{seed}, model {}", index.0)))),
        Some(("Cause", code(finding.id.as_str()))),
    ];
    sections.push(bullets(facts.into_iter().flatten().map(|(name, value)| format!("{name}: {value}"))));
    sections.extend(
        witness
            .original()
            .map(|original| folded("The model before shrinking", &block("", &truncate(original, LONGEST_FILE)))),
    );
    let variant = |variant: &Witness| {
        folded(
            "Another witness of this cause",
            &[prose(&truncate(&variant.manifest.verdict, 1_000)), files(variant), commands(variant)].join("\n\n"),
        )
    };
    sections.extend(variants.iter().map(variant).filter(|text| text.len() < LONGEST_FILE));
    sections.join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_stays_within_the_tested_commit() {
        let link = |path| link(Some("https://example.org/o/r/blob/abc"), "f", path, 7);
        assert_eq!(link("src/lib/State.ml"), "[`f`](https://example.org/o/r/blob/abc/src/lib/State.ml#L7)");
        assert_eq!([link("../../other"), link("a) [b](c")], ["`f`", "`f`"]);
    }
}
