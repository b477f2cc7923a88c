//! Which issue is about a finding.

use super::intake::is_carried;
use super::issue::{Issue, State};
use super::marker::{tag, title};
use crate::corpus::Witness;
use crate::record::{Finding, Record};
use crate::triage::Lineage;

/// Where there are several, the liveliest and then the oldest.
pub(super) fn issue_of<'a>(finding: &Finding, issues: &'a [Issue], record: &Record) -> Option<&'a Issue> {
    let best = |test: &dyn Fn(&Issue) -> bool| {
        issues.iter().filter(|issue| test(issue)).min_by_key(|issue| (issue.state, issue.number))
    };
    best(&|issue| has_identity(issue, finding))
        .or_else(|| best(&|issue| has_witness(issue, finding, record)))
        .or_else(|| best(&|issue| has_likeness(issue, finding) && !(finding.in_corpus && is_in_corpus(issue, record))))
}

/// If someone has deleted the marker, the title still tells.
pub(super) fn has_identity(issue: &Issue, finding: &Finding) -> bool {
    let mut ids = finding.aliases.iter().chain([&finding.id]);
    match &issue.marker {
        Some(marker) => ids.any(|id| marker.cause == *id),
        None => issue.title == title(finding) || ids.any(|id| issue.title.contains(&tag(id))),
    }
}

/// For a cause that a later corpus has split off the issue's.
fn has_witness(issue: &Issue, finding: &Finding, record: &Record) -> bool {
    let replays = record.replays.iter().filter(|replay| replay.cause.as_ref() == Some(&finding.id));
    let digests: Vec<_> = replays.filter_map(|replay| replay.digest.as_ref()).collect();
    !digests.is_empty() && issue.digests().iter().any(|filed| digests.contains(&filed))
}

/// For a run that did not read the tracker, and so may have named a known cause differently.
fn has_likeness(issue: &Issue, finding: &Finding) -> bool {
    let signatures = || finding.witnesses.iter().map(|witness| &witness.manifest.signature);
    // An old bug never hides a new one, and a fixed one hides nothing.
    let may_cover = issue.state != State::Fixed && !finding.in_corpus;
    let resembles = |filed: &Witness| {
        signatures().any(|own| *own == filed.manifest.signature)
            || may_cover && signatures().all(|own| filed.manifest.signature.covers(own))
    };
    finding.lineage != Lineage::Introduced && issue.carried().iter().any(resembles)
}

/// Two causes that the corpus keeps apart are two, however alike they look.
fn is_in_corpus(issue: &Issue, record: &Record) -> bool {
    let cause = issue.marker.as_ref().map(|marker| &marker.cause);
    record.replays.iter().any(|replay| replay.cause.as_ref() == cause && !is_carried(&replay.name))
}
