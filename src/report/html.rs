//! One self-contained page.

use askama::Template;

use super::{arcs, behaviour_changes, drawn_model, opening, plot, remarks, sentence, size, standing, subtitle, tested};
use crate::constraint::Point;
use crate::corpus::Witness;
use crate::coverage::{Coverage, Lines};
use crate::record::{BehaviourChange, Finding, Gate, Record, Run};
use crate::text::printable;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    record: &'a Record,
    headline: String,
    /// The class that colours the headline.
    tone: &'static str,
    opening: Vec<String>,
    subtitle: String,
    remarks: Vec<String>,
    failing: Vec<Card<'a>>,
    notices: Vec<super::novel::Notice<'a>>,
    others: Vec<Card<'a>>,
    behaviour: &'a [BehaviourChange],
    changed_files: Vec<FileRow<'a>>,
    omissions: Vec<String>,
    overall: String,
    files: Vec<FileRow<'a>>,
}

struct FileRow<'a> {
    path: &'a str,
    ran: u64,
    measurable: u64,
    note: String,
}

impl<'a> FileRow<'a> {
    fn new(path: &'a str, ran: &Lines, missed: &Lines, note: String) -> Self {
        Self { path, ran: ran.count(), measurable: ran.count() + missed.count(), note }
    }

    fn percent(&self) -> u64 {
        tested::percent(self.ran, self.measurable)
    }
}

fn changed_files(coverage: &Coverage) -> Vec<FileRow<'_>> {
    let never_ran = tested::never_ran(coverage);
    let files = coverage.change.iter().flatten().filter(|_| coverage.unavailable.is_none());
    let rows = files.map(|(path, file)| {
        let missed = never_ran.iter().find(|(own, _)| own == path).map(|(_, lines)| format!("Never ran: {lines}."));
        let others = file.near_ran.count() + file.near_missed.count() + file.unknown.count();
        let others = (others > 0).then(|| format!("{others} cannot be measured."));
        FileRow::new(path, &file.ran, &file.missed, missed.into_iter().chain(others).collect::<Vec<_>>().join(" "))
    });
    rows.collect()
}

struct Card<'a> {
    finding: &'a Finding,
    witness: &'a Witness,
    standing: String,
    size: String,
    clue: Option<String>,
    automata: Vec<String>,
    /// Each with its caption.
    plots: Vec<(String, String)>,
}

fn card<'a>(run: &Run, finding: &'a Finding) -> Option<Card<'a>> {
    let witness = finding.witnesses.first()?;
    let manifest = &witness.manifest;
    let plot = |whose: &str, said: &str, valuation: &Point| {
        let (set, _label) = said.rsplit_once(" (")?;
        Some((format!("{whose}: {set}. The red dot is {valuation}."), plot::svg(&set.parse().ok()?, valuation)?))
    };
    let mut plots: Vec<_> = manifest
        .commands
        .iter()
        .filter(|command| command.rewrite.is_none())
        .filter_map(|command| plot("Claimed", &command.said, &manifest.valuation))
        .collect();
    // Shrinking often turns every parameter into a constant.
    if let Some(unshrunk) = manifest.origin.unshrunk.as_ref().filter(|_| plots.is_empty()) {
        plots.extend(plot("Claimed before shrinking", &unshrunk.said, &unshrunk.valuation));
    }
    let automata = drawn_model(witness).map(|model| arcs::svg(&model)).unwrap_or_default();
    let (standing, size) = (standing(run, finding), size(finding));
    Some(Card { finding, witness, standing, size, clue: tested::plain_clue(run, finding), automata, plots })
}

pub fn html(record: &Record) -> String {
    html_of(&record.clone().into())
}

pub(super) fn html_of(run: &Run) -> String {
    let (record, nothing) = (&run.record, Coverage::default());
    let coverage = run.coverage.as_ref().unwrap_or(&nothing);
    let cards = record.findings.iter().filter_map(|finding| card(run, finding));
    let (failing, others) = cards.partition(|card| card.finding.status.fails_gate());
    let files = coverage.files.iter().map(|(path, file)| FileRow::new(path, &file.ran, &file.missed, String::new()));
    let page = Page {
        record,
        headline: run.headline(),
        tone: if run.reservation().is_some() { Gate::Untested } else { record.verdict }.word(),
        opening: opening(run),
        subtitle: subtitle(record),
        remarks: remarks(run, usize::MAX),
        failing,
        notices: super::novel::notices(run),
        others,
        behaviour: behaviour_changes(run),
        changed_files: changed_files(coverage),
        omissions: run.omissions().iter().map(|omission| sentence(omission)).collect(),
        overall: tested::overall(coverage),
        files: files.collect(),
    };
    printable(&page.render().unwrap_or_default())
}
