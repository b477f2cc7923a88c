//! What to do to the tracker. It is pure, and doing it twice does nothing more.

use std::collections::BTreeSet;
use std::fmt;

use super::issue::{Issue, Issues, State};
use super::marker::{Describe, compose_with, tag, title};
use crate::corpus::Witness;
use crate::record::{Finding, FindingStatus, Record, ReplayResult};
use crate::report::markdown;
use crate::report::markup::code;
use crate::triage::{CauseId, Lineage};

#[derive(Clone, Debug)]
pub struct Policy {
    /// The rest wait for a later run.
    pub max_new_issues: usize,
    /// Whether the run tested the branch that the tracker follows. Only then are issues closed or reopened.
    pub tracked_branch: bool,
    /// The commit under test, where the binary does not name its own.
    pub commit: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Create {
        cause: CauseId,
        title: String,
        body: String,
    },
    Update {
        number: u64,
        body: String,
    },
    Close {
        number: u64,
        comment: String,
    },
    Reopen {
        number: u64,
        comment: String,
    },
    /// Not filed now, for this reason.
    Defer {
        title: String,
        reason: String,
    },
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Create { title, .. } => write!(f, "open an issue: {title}"),
            Self::Update { number, .. } => write!(f, "put a better witness into issue {number}"),
            Self::Close { number, .. } => write!(f, "close issue {number} as fixed"),
            Self::Reopen { number, .. } => write!(f, "reopen issue {number}"),
            Self::Defer { title, reason } => write!(f, "not filed ({reason}): {title}"),
        }
    }
}

fn has_identity(issue: &Issue, finding: &Finding) -> bool {
    let mut ids = finding.aliases.iter().chain([&finding.id]);
    ids.any(|id| issue.marker.as_ref().map_or(issue.title.contains(&tag(id)), |marker| marker.cause == *id))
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
    finding.lineage != Lineage::Introduced && issue.witnesses().iter().any(resembles)
}

pub fn plan(record: &Record, issues: &Issues, policy: &Policy) -> Vec<Action> {
    plan_after(0, record, issues, policy, &markdown::bug_report)
}

/// The issues that were `opened_lately` count towards the cap, but not against a bug that this very change brings.
pub(super) fn plan_after(
    opened_lately: usize,
    record: &Record,
    issues: &Issues,
    policy: &Policy,
    describe: Describe<'_>,
) -> Vec<Action> {
    let commit = record.imitator.commit.as_ref().or(policy.commit.as_ref()).map_or("this build".into(), |commit| {
        if commit.chars().all(|c| c.is_ascii_hexdigit()) { commit.clone() } else { code(commit) }
    });
    let (mut actions, mut seen, mut created) = (Vec::new(), BTreeSet::new(), 0);
    for finding in &record.findings {
        let best = |test: fn(&Issue, &Finding) -> bool| {
            issues.ours.iter().filter(|issue| test(issue, finding)).min_by_key(|issue| (issue.state, issue.number))
        };
        let issue = best(has_identity).or_else(|| best(has_likeness));
        let first_for_issue = issue.is_some_and(|issue| seen.insert(issue.number));
        if finding.status == FindingStatus::Flaky || finding.muted.is_some() {
            continue;
        }
        let earlier = if finding.lineage == Lineage::Introduced { 0 } else { opened_lately };
        let defer = |reason: String| Action::Defer { title: title(finding), reason };
        match (issue, issues.of_other_apps.iter().find(|(_, issue)| has_identity(issue, finding))) {
            (Some(issue), _) if first_for_issue => {
                actions.extend(revisit(issue, finding, record, policy, &commit, describe))
            }
            (Some(_), _) => {}
            (None, Some((app, issue))) => actions.push(defer(format!(
                "{app} filed it as issue {}; naming that app as `author` trusts it",
                issue.number
            ))),
            (None, None) if created + earlier >= policy.max_new_issues => {
                actions.push(defer("over the cap on new issues, `max-issues`; a later run files it".into()))
            }
            (None, None) => {
                created += 1;
                actions.push(Action::Create {
                    cause: finding.id.clone(),
                    title: title(finding),
                    body: compose_with(finding, describe),
                });
            }
        }
    }
    let quiet = issues.ours.iter().filter(|issue| {
        policy.tracked_branch && record.gaps.is_empty() && issue.state == State::Open && !seen.contains(&issue.number)
    });
    let fixed = quiet.filter(|issue| {
        !issue.witnesses().is_empty() && issue.witnesses().iter().all(|witness| passes(witness, record))
    });
    actions.extend(fixed.map(|issue| Action::Close {
        number: issue.number,
        comment: format!("Every witness of this issue passes on {commit}. imigate reopens it if one fails again."),
    }));
    actions
}

/// Conclusively: a time-out is no fix.
fn passes(witness: &Witness, record: &Record) -> bool {
    let digest = Some(witness.digest());
    let mut replays = record.replays.iter().filter(|replay| replay.digest == digest).peekable();
    replays.peek().is_some() && replays.all(|replay| replay.result == ReplayResult::Passes)
}

/// A cause that has an issue has been met again.
fn revisit(
    issue: &Issue,
    finding: &Finding,
    record: &Record,
    policy: &Policy,
    commit: &str,
    describe: Describe<'_>,
) -> Vec<Action> {
    let number = issue.number;
    if issue.state == State::Dismissed || issue.state == State::Fixed && !policy.tracked_branch {
        return Vec::new();
    }
    let smallest_failing = issue.witnesses().iter().filter(|witness| !passes(witness, record)).map(Witness::bulk).min();
    let better = smallest_failing.is_none_or(|filed| finding.witnesses.iter().any(|witness| witness.bulk() < filed));
    // A marker that we cannot read may be a newer release's, and is left alone.
    let marker = issue.marker.as_ref().filter(|marker| better && marker.witnesses.is_ok());
    let body = marker
        .map(|marker| marker.replace_with(&issue.body, finding, describe))
        .filter(|body| *body != issue.body && body.chars().count() <= 65_536);
    let reopen = (issue.state == State::Fixed)
        .then(|| Action::Reopen { number, comment: format!("This fails again on {commit}.") });
    body.map(|body| Action::Update { number, body }).into_iter().chain(reopen).collect()
}
