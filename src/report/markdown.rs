//! Markdown: the summary of a run, and the bug report for a finding.

use super::markup::{block, code, folded, prose};
use super::{diagram, remarks, size, standing, subtitle};
use crate::corpus::Witness;
use crate::record::{Finding, Record};
use crate::text::truncate;

/// With this, a summary fits a comment's 65,536 characters.
const LONGEST_SUMMARY: usize = 60_000;
const LONGEST_FILE: usize = 6_000;

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| format!("| {} |", cells.join(" | "));
    let head = [
        line(&header.iter().map(|&cell| cell.into()).collect::<Vec<_>>()),
        format!("|{}", "---|".repeat(header.len())),
    ];
    head.into_iter().chain(rows.map(|row| line(&row))).collect::<Vec<_>>().join("\n")
}

pub fn summary(record: &Record) -> String {
    let mut sections = vec![format!("## imigate: {}", prose(&record.headline())), prose(&subtitle(record))];
    sections.push(
        remarks(record)
            .iter()
            .take(30)
            .map(|remark| format!("- {}", prose(&truncate(remark, 700))))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    for finding in record.failing() {
        sections.push(format!(
            "### {}: {}\n\n{}",
            prose(&standing(finding)),
            prose(&finding.title),
            bug_report(finding)
        ));
    }
    let others: Vec<&Finding> = record.findings.iter().filter(|finding| !finding.status.fails_gate()).collect();
    if !others.is_empty() {
        let rows = others.iter().map(|finding| {
            vec![
                code(finding.id.short()),
                prose(&standing(finding)),
                prose(&finding.title),
                size(finding),
                finding.hits.to_string(),
            ]
        });
        sections.push(folded(
            &format!("Causes that do not fail the gate ({})", others.len()),
            &table(&["Cause", "Status", "Fault", "Witness", "Hits"], rows),
        ));
    }
    if !record.checks.is_empty() {
        let rows = record.checks.iter().map(|check| {
            let counts = [check.counts.models, check.counts.conclusive, check.counts.trivial, check.counts.failures]
                .map(|count| count.to_string());
            [code(&check.name.0), check.status.word().into()]
                .into_iter()
                .chain(counts)
                .chain([prose(check.note.as_deref().unwrap_or(""))])
                .collect()
        });
        sections.push(folded(
            &format!("Checks ({})", record.checks.len()),
            &table(&["Check", "Status", "Models", "Conclusive", "Trivial", "Failures", "Note"], rows),
        ));
    }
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

fn files(witness: &Witness) -> String {
    let file = |(name, text): (String, &str)| format!("{}\n{}", code(&name), block("", &truncate(text, LONGEST_FILE)));
    witness.inputs().into_iter().map(file).collect::<Vec<_>>().join("\n\n")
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
    let Some((witness, variants)) = finding.witnesses.split_first() else { return String::new() };
    let manifest = &witness.manifest;
    let mut sections = vec![format!("**{}**", prose(&truncate(&manifest.verdict, 1_000)))];
    sections.extend(manifest.evidence.iter().chain(&manifest.reason).map(|text| prose(&truncate(text, 2_000))));
    sections.extend([files(witness), commands(witness)]);
    sections.extend(
        witness.case("").ok().and_then(|case| diagram::mermaid(&case.model)).map(|chart| block("mermaid", &chart)),
    );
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
    sections.push(
        facts.into_iter().flatten().map(|(name, value)| format!("- {name}: {value}")).collect::<Vec<_>>().join("\n"),
    );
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
