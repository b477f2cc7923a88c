//! What to do to the tracker. It is pure, and doing it twice does nothing more.

use std::collections::BTreeSet;
use std::fmt;

use super::Survey;
use super::intake::is_carried;
use super::issue::{Issue, Issues, Listing, State};
use super::marker::{REGRESSION, compose_with, title};
use super::matching::{has_identity, issue_of};
use super::queue::{Candidate, Queue};
use crate::corpus::Witness;
use crate::record::{Finding, FindingStatus, Record, Run};
use crate::report::bug::{self, Context};
use crate::triage::{CauseId, Severity};

/// Less than a day, since a daily schedule starts up to an hour late, and its runs differ in length.
const DAY: u64 = 22 * 60 * 60;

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

/// The plan for the issues of single causes. It keeps no overview, so every cause that is worth an issue gets one in turn.
pub fn plan(record: &Record, issues: &Issues, policy: &Policy) -> Vec<Action> {
    let listing = Listing { issues: issues.clone(), ..Listing::default() };
    Survey { keeps_overview: false, ..Survey::new(listing, policy.clone()) }.plan(&record.clone().into()).0
}

/// What the corpus calls the finding's witness, if it has the cause from a folder.
fn stored_name<'a>(run: &'a Run, finding: &Finding) -> Option<&'a str> {
    Context::of(run, finding).name.filter(|name| !is_carried(name))
}

impl Survey {
    /// The actions, and a sentence for each that is left to a later run.
    pub(crate) fn plan(&self, run: &Run) -> (Vec<Action>, Vec<String>) {
        let (issues, mut seen) = (&self.listing.issues.ours, BTreeSet::new());
        let (mut unfiled, mut changes) = (Vec::new(), Vec::new());
        for finding in &run.record.findings {
            let issue = issue_of(finding, issues, &run.record);
            let first_for_issue = issue.is_some_and(|issue| seen.insert(issue.number));
            match issue {
                _ if finding.status == FindingStatus::Flaky || finding.muted.is_some() => {}
                Some(issue) if first_for_issue => changes.extend(self.revisit(run, issue, finding)),
                Some(_) => {}
                None => unfiled.push(finding),
            }
        }
        let quiet = issues.iter().filter(|issue| !seen.contains(&issue.number));
        changes.extend(quiet.filter_map(|issue| self.close(run, issue)));
        let mut withheld = Vec::new();
        changes.retain(|action| {
            let lag = self.lag(action).map(|reason| format!("this run does not {action}: {reason}"));
            lag.map(|line| withheld.push(line)).is_none()
        });
        // A bug of an older commit is still worth an issue.
        let mut actions = self.file(run, unfiled, self.queue(&changes));
        actions.extend(changes);
        (actions, withheld)
    }

    /// Why the run may be too old to change the issue.
    fn lag(&self, action: &Action) -> Option<String> {
        match action {
            Action::Create { .. } | Action::Defer { .. } => None,
            Action::Close { number, .. } => self.age.lag(self.dates(*number).updated),
            Action::Update { number, .. } | Action::Reopen { number, .. } => self.age.lag(self.dates(*number).closed),
        }
    }

    /// As it stands once the `changes` are made.
    fn queue(&self, changes: &[Action]) -> Queue {
        let issues = &self.listing.issues;
        let all = issues.ours.iter().chain(issues.of_other_apps.iter().map(|(_, issue)| issue));
        let old_bugs: Vec<&Issue> = all.filter(|issue| issue.marker.is_some() && !issue.is_regression()).collect();
        let is_recent = |created: &u64| self.now.is_some_and(|now| now.saturating_sub(*created) < DAY);
        let closes = |issue: &Issue| {
            changes.iter().any(|action| matches!(action, Action::Close { number, .. } if *number == issue.number))
        };
        let open = old_bugs.iter().filter(|issue| issue.state == State::Open && !closes(issue));
        Queue {
            cap: self.policy.max_new_issues,
            opened_today: old_bugs
                .iter()
                .filter_map(|issue| self.dates(issue.number).created)
                .filter(is_recent)
                .count(),
            open: open.filter_map(|issue| issue.severity()).collect(),
            regressions: 0,
        }
    }

    fn file(&self, run: &Run, findings: Vec<&Finding>, mut queue: Queue) -> Vec<Action> {
        let mut findings: Vec<_> = findings.into_iter().map(|one| (one, self.regression(run, one))).collect();
        findings.sort_by_cached_key(|(finding, regression)| (regression.is_none(), finding.rank()));
        let mut actions = Vec::new();
        for (finding, regression) in findings {
            let admitted =
                self.hindrance(finding).and_then(|()| queue.admit(self.candidate(run, finding, regression.is_some())));
            let (cause, title) = (finding.id.clone(), title(finding));
            actions.push(match (admitted, regression) {
                (Err(reason), _) => Action::Defer { title, reason },
                (Ok(()), regression) => {
                    // The notice stands above the part that later runs replace.
                    let notice = regression.map(|it| format!("{REGRESSION}\n\n{}\n\n", self.links.regression(&it)));
                    let report = compose_with(finding, &|finding| self.describe(run, finding));
                    Action::Create { cause, title, body: notice.unwrap_or_default() + &report }
                }
            });
        }
        actions
    }

    /// What keeps a finding from being filed, however much room there is.
    fn hindrance(&self, finding: &Finding) -> Result<(), String> {
        let others = &self.listing.issues.of_other_apps;
        if let Some((app, issue)) = others.iter().find(|(_, issue)| has_identity(issue, finding)) {
            return Err(format!("{app} filed it as issue {}; naming that app as `author` trusts it", issue.number));
        }
        match self.note_on(finding).and_then(|note| note.fix()) {
            Some(fix) if !finding.is_introduced() && !self.follows(fix) => {
                Err("it may have been fixed after the commit that this run tested".into())
            }
            _ => Ok(()),
        }
    }

    fn candidate(&self, run: &Run, finding: &Finding, is_regression: bool) -> Candidate {
        let (note, stored) = (self.note_on(finding), stored_name(run, finding).is_some());
        let recent = note.map_or(self.memory().is_some() && !stored, |note| note.recent);
        // Once its baseline has a regression too, a run no longer sees that all its symptoms are one cause.
        let shares_core = |filed: &Witness| {
            finding.witnesses.iter().any(|own| filed.manifest.signature.shares_core(&own.manifest.signature))
        };
        let mut regressions =
            self.listing.issues.ours.iter().filter(|issue| issue.state == State::Open && issue.is_regression());
        Candidate {
            severity: if is_regression { Severity::Regression } else { finding.rank().severity },
            ticked: self.overview.as_ref().is_some_and(|overview| overview.is_ticked(&finding.id)),
            old: self.keeps_overview && !recent,
            akin_to: regressions
                .find(|issue| !stored && issue.carried().iter().any(shares_core))
                .map(|issue| issue.number),
        }
    }

    pub(super) fn describe(&self, run: &Run, finding: &Finding) -> String {
        // Where to look is for the notice of a regression to say.
        bug::report(finding, Context { pointer: None, name: stored_name(run, finding), commit: self.commit(run) })
    }
}
