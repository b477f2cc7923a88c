//! What a change accepts, and the lines with which it could accept more.

use std::collections::BTreeMap;

use super::markup::{block, code, folded, prose};
use super::{MOST_LISTED, cut_short, sentence};
use crate::profile::{Entry, to_yaml};
use crate::record::{Offer, Run, offers};
use crate::text::truncate;
use crate::trial::survey::Standing;

/// It stands where the reason is due.
const NO_REASON: &str = "Say here why this is meant";

/// With a reason, more would be cut from a line of a comment.
const ENTRIES_ON_A_LINE: usize = 2;

fn standings(run: &Run) -> impl Iterator<Item = (&Entry, Standing)> {
    run.evidence.iter().flat_map(|evidence| evidence.standings())
}

/// For the top of a report: all that comes with this change, and why.
pub(super) fn accepted(run: &Run) -> Vec<String> {
    let mut by_reason = BTreeMap::<_, Vec<String>>::new();
    for (entry, _) in standings(run).filter(|(_, standing)| *standing == Standing::New) {
        by_reason.entry(entry.reason.as_deref()).or_default().push(truncate(&entry.amendment.to_string(), 200));
    }
    let lines = |(reason, what): (Option<&str>, Vec<String>)| {
        let mut lines: Vec<String> = what
            .chunks(ENTRIES_ON_A_LINE)
            .map(|some| format!("This change accepts that {}.", some.join("; ")))
            .collect();
        let reason = reason
            .map_or(" It gives no reason.".into(), |reason| format!(" Reason: {}", sentence(&truncate(reason, 280))));
        lines.last_mut().into_iter().for_each(|last| last.push_str(&reason));
        lines
    };
    by_reason.into_iter().flat_map(lines).collect()
}

/// What the entries leave untested, those that match nothing, and what the survey warns of.
fn notes(run: &Run) -> Vec<String> {
    let untested = standings(run)
        .filter_map(|(entry, _)| Some(format!("{} leaves untested {}.", entry.place, entry.amendment.gives_up()?)));
    let unmatched = standings(run).filter(|(_, standing)| *standing == Standing::Unmatched);
    let unmatched = unmatched
        .map(|(entry, _)| format!("{} matches nothing in this run. It says that {}.", entry.place, entry.amendment));
    let warnings = run
        .evidence
        .iter()
        .flat_map(|evidence| &evidence.survey.warnings)
        .map(|warning| format!("Warning: {warning}."));
    let kinds: [Vec<String>; 3] = [warnings.collect(), unmatched.collect(), untested.collect()];
    kinds.into_iter().flat_map(|lines| cut_short(lines, MOST_LISTED)).collect()
}

/// What it is for, and what it costs.
fn terms(offer: &Offer) -> (String, Option<String>) {
    let ids: Vec<&str> = offer.findings.iter().map(|id| id.short()).collect();
    let what = if ids.len() == 1 { ids[0] } else { "this" };
    (format!("If {what} is meant, commit these lines as"), offer.cost().map(|cost| truncate(&cost, 600)))
}

pub(super) fn plain(run: &Run) -> Vec<String> {
    let text = |offer: &Offer| {
        let (purpose, cost) = terms(offer);
        let cost = cost.map_or(String::new(), |cost| format!("\n{cost}"));
        format!("{purpose} {}:\n\n{}{cost}", offer.path(), to_yaml(&offer.amendments, NO_REASON))
    };
    let texts: Vec<String> = offers(run).iter().take(MOST_LISTED).map(text).collect();
    let command = (!texts.is_empty()).then(|| "`imigate accept RUN [ID...] --reason TEXT` writes the same.".into());
    notes(run).into_iter().chain(texts).chain(command).collect()
}

/// An entry that gives something up is folded away, since most findings are bugs.
pub(super) fn markdown(run: &Run) -> Vec<String> {
    let section = |offer: &Offer| {
        let ((purpose, cost), lines) = (terms(offer), block("yaml", &to_yaml(&offer.amendments, NO_REASON)));
        let text = format!("{purpose} {}:\n\n{lines}", code(&offer.path()));
        match cost {
            Some(cost) if !offer.findings.is_empty() => {
                folded("If this is meant", &format!("{text}\n\n{}", prose(&cost)))
            }
            cost => format!("### If this is meant\n\n{text}\n\n{}", prose(&cost.unwrap_or_default())),
        }
    };
    let notes = Vec::from_iter(notes(run).iter().map(|note| format!("- {}", prose(&truncate(note, 700))))).join("\n");
    offers(run).iter().take(MOST_LISTED).map(section).chain([notes]).collect()
}
