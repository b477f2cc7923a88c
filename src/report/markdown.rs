//! Markdown: the summary of a run, and the comment on a pull request.

use super::bug::{self, Context, file};
use super::markup::{block, bullets, code, folded, prose};
use super::{MOST_LISTED, behaviour_changes, opening, remarks, sentence, size, standing, subtitle, tested};
use crate::coverage::Coverage;
use crate::record::{BehaviourChange, Finding, Gate, Record, Run};
use crate::text::{counted, truncate};

/// With this, a summary fits a comment's 65,536 characters.
const LONGEST_SUMMARY: usize = 60_000;
/// Of each list in a comment.
const MOST_IN_BRIEF: usize = 4;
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

fn never_ran(coverage: &Coverage) -> String {
    let files = tested::never_ran(coverage);
    let list = bullets(files.iter().take(100).map(|(path, lines)| format!("{}: {lines}", code(path))));
    match files.len() {
        0 => String::new(),
        1..=8 => format!("### Changed lines that never ran\n\n{list}"),
        count => folded(&format!("Changed lines that never ran, in {count} files"), &list),
    }
}

fn kind_of(change: &BehaviourChange) -> String {
    format!("{} ({})", prose(&truncate(&change.kind, 200)), counted(change.count, "case"))
}

fn behaviour_change(change: &BehaviourChange) -> String {
    let inputs = change.files.iter().map(|(name, text)| file(name, text));
    let example: Vec<String> = inputs.chain([block("sh", &truncate(&change.command, 1_000))]).collect();
    format!(
        "### Changed: {}\n\n{}\n\n{}",
        kind_of(change),
        block("diff", &truncate(&change.diff, 2_000)),
        folded("The example", &example.join("\n\n"))
    )
}

fn other_causes(run: &Run) -> Option<String> {
    let others: Vec<&Finding> = run.record.findings.iter().filter(|finding| !finding.status.fails_gate()).collect();
    let rows = others.iter().map(|finding| {
        let (standing, title) = (prose(&standing(run, finding)), prose(&finding.title));
        let severity = finding.rank().severity.word().into();
        vec![code(finding.id.short()), severity, standing, title, size(finding), finding.hits.to_string()]
    });
    let table = table(&["Cause", "Severity", "Status", "Fault", "Witness", "Hits"], rows);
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

/// All that a maintainer needs to reproduce and understand the finding.
pub fn bug_report(finding: &Finding) -> String {
    bug::report(finding, Context::default())
}

fn line(text: impl AsRef<str>) -> String {
    prose(&truncate(text.as_ref(), 700))
}

/// What both the summary and the comment say: the verdict, and all that is about this change.
fn news(run: &Run, brief: bool) -> Vec<String> {
    let mut sections = vec![format!("## imigate: {}", line(run.headline()))];
    sections.extend(opening(run).iter().map(line));
    for (position, finding) in run.record.failing().enumerate() {
        let report = bug::report(finding, Context::of(run, finding));
        let report = if position < MOST_OPEN { report } else { folded("The witness", &report) };
        sections.push(format!("### {}: {}\n\n{report}", prose(&standing(run, finding)), prose(&finding.title)));
    }
    sections.extend(super::novel::markdown(run));
    sections.extend(super::accept::markdown(run));
    let remarks = at_most(if brief { MOST_IN_BRIEF } else { 30 }, remarks(run, MOST_LISTED).iter().map(line));
    let heading = if run.record.failing().next().is_some() && !remarks.is_empty() { "### Also\n\n" } else { "" };
    sections.push(format!("{heading}{remarks}"));
    sections.extend(super::slowdown::sections(run.speed()));
    if brief {
        let changed = |change: &BehaviourChange| format!("Changed: {}", kind_of(change));
        sections.push(at_most(MOST_IN_BRIEF, behaviour_changes(run).iter().map(changed)));
        let missed = run.coverage.iter().flat_map(tested::never_ran);
        sections
            .push(at_most(MOST_IN_BRIEF, missed.map(|(path, lines)| format!("Never ran: {}: {lines}", code(path)))));
    } else {
        sections.extend(behaviour_changes(run).iter().map(behaviour_change));
        sections.extend(run.coverage.iter().map(never_ran));
    }
    sections
}

/// A list of the first items, and one that counts the rest.
fn at_most(most: usize, mut items: impl Iterator<Item = String>) -> String {
    let shown: Vec<String> = items.by_ref().take(most).collect();
    let more = Some(items.count()).filter(|more| *more > 0).map(|more| format!("And {more} more."));
    bullets(shown.into_iter().chain(more))
}

pub(crate) fn summary_of(run: &Run) -> String {
    let mut sections = news(run, false);
    sections.extend(other_causes(run).into_iter().chain(checks(&run.record)));
    let omissions = at_most(30, run.omissions().iter().map(|omission| line(sentence(omission))));
    sections.extend((!omissions.is_empty()).then(|| folded("Left out on purpose", &omissions)));
    sections.push(format!("<sub>{}</sub>", line(subtitle(&run.record))));
    joined(&sections)
}

/// The comment on a pull request. `address` is that of the workflow run, which shows the summary.
pub(crate) fn comment_of(run: &Run, address: Option<&str>) -> String {
    // Where changed behaviour alone fails the gate, its examples are the findings.
    let fails_on_change = run.record.verdict == Gate::Fail && run.record.failing().next().is_none();
    let mut sections = news(run, !fails_on_change);
    let rest = address.map_or("The run's summary".into(), |address| format!("[The run's summary]({address})"));
    sections.push(format!("<sub>{}. {rest} has the details.</sub>", line(subtitle(&run.record))));
    joined(&sections)
}

/// Whole sections only, so that no fence is left open.
fn joined(sections: &[String]) -> String {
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
