//! One self-contained page.

use askama::Template;

use super::{arcs, plot, remarks, size, standing, subtitle};
use crate::constraint::Point;
use crate::corpus::Witness;
use crate::record::{Finding, Record};
use crate::text::printable;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    record: &'a Record,
    subtitle: String,
    remarks: Vec<String>,
    cards: Vec<Card<'a>>,
}

struct Card<'a> {
    finding: &'a Finding,
    witness: &'a Witness,
    standing: String,
    size: String,
    automata: Vec<String>,
    /// Each with its caption.
    plots: Vec<(String, String)>,
}

fn card(finding: &Finding) -> Option<Card<'_>> {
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
    let automata = witness.case("").map(|case| arcs::svg(&case.model)).unwrap_or_default();
    Some(Card { finding, witness, standing: standing(finding), size: size(finding), automata, plots })
}

pub fn html(record: &Record) -> String {
    let page = Page {
        record,
        subtitle: subtitle(record),
        remarks: remarks(record),
        cards: record.findings.iter().filter_map(card).collect(),
    };
    printable(&page.render().unwrap_or_default())
}
