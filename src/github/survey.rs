//! The tracker as a publisher finds it, and what it then knows about a run's findings.

use super::issue::{Dates, Listing, State};
use super::memory::{Fix, Memory, Note, Unreadable};
use super::overview::{Overview, Page};
use super::{Age, Issues, Links, Policy};
use crate::corpus::{Corpus, Status};
use crate::record::{Finding, Regression, ReplayResult, Run};
use crate::report::pointer;

pub(crate) struct Survey {
    pub listing: Listing,
    pub overview: Option<Overview>,
    pub policy: Policy,
    pub age: Age,
    /// In seconds since 1970. With it, the cap on new issues is for a day, however many runs there are.
    pub now: Option<u64>,
    pub links: Links,
    /// Whether old bugs can wait in an overview.
    pub keeps_overview: bool,
}

/// What to do about the overview.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Upkeep {
    Open { body: String },
    Edit { number: u64, body: String },
}

impl Survey {
    pub fn new(listing: Listing, policy: Policy) -> Self {
        let (overview, links) = (Overview::among(&listing.issues.ours), Links::default());
        Self { listing, overview, policy, age: Age::Current, now: None, links, keeps_overview: true }
    }

    /// The same with the issues as they are now.
    pub fn relisted(self, listing: Listing) -> Self {
        Self { overview: Overview::among(&listing.issues.ours), listing, ..self }
    }

    pub(super) fn dates(&self, number: u64) -> Dates {
        self.listing.dates.get(&number).copied().unwrap_or_default()
    }

    pub(super) fn memory(&self) -> Option<&Memory> {
        self.overview.as_ref()?.memory.as_ref().ok()
    }

    pub(super) fn note_on(&self, finding: &Finding) -> Option<&Note> {
        self.memory()?.of(finding)
    }

    pub(super) fn commit<'a>(&'a self, run: &'a Run) -> Option<&'a str> {
        let pushed = run.provenance.as_ref().is_some_and(|origin| origin.event == "push");
        let (given, built) = (self.policy.commit.as_deref(), run.record.imitator.commit.as_deref());
        if pushed { given.or(built) } else { built.or(given) }
    }

    /// Whether the run's commit is known to have the fix.
    pub(super) fn follows(&self, fix: &Fix) -> bool {
        self.age.lag(fix.since).is_none()
    }

    /// What the tracker says about causes, to decide by and not to run. It leaves out what may have been fixed after
    /// the run's commit, which would look like a regression.
    pub fn known_causes(&self, only_fixed: bool) -> Corpus {
        let mut corpus = Corpus::default();
        if let Some(memory) = self.memory() {
            corpus = Corpus::shipped();
            corpus.entries.retain(|entry| entry.witness().is_some_and(|one| one.manifest.status == Status::Open));
            memory.mark_fixed(&mut corpus, |fix| self.follows(fix));
            corpus.entries.retain(|entry| entry.witness().is_some_and(|one| one.manifest.status == Status::Fixed));
        }
        let mut issues = Issues { ours: self.listing.issues.ours.clone(), ..Issues::default() };
        issues.ours.retain(|issue| match issue.state {
            State::Fixed => self.age.lag(self.dates(issue.number).closed).is_none(),
            _ => !only_fixed,
        });
        issues.extend_with(&mut corpus, self.memory().filter(|_| !only_fixed), &|fix| self.follows(fix), &|_| true);
        corpus
    }

    /// Where the finding came in, if it is a regression that has yet to be told.
    pub(super) fn regression(&self, run: &Run, finding: &Finding) -> Option<Regression> {
        let note = self.note_on(finding);
        let waiting = note.filter(|note| note.issue.is_none()).and_then(|note| note.regression.as_ref());
        let recovered = run.provenance.as_ref().and_then(|origin| origin.recovered.get(&finding.id));
        let (fix, bad) = (note.and_then(Note::fix), self.commit(run).map(str::to_owned));
        if let Some(earlier) = waiting.or(recovered) {
            return Some(earlier.clone());
        } else if finding.is_introduced() {
            return Some(Regression { bad, ..introduced_by(run, finding) });
        }
        let failing = run.record.replays.iter().filter(|replay| replay.result == ReplayResult::Fails);
        let mut digests = failing.filter_map(|replay| replay.digest.as_ref());
        let is_back = fix.is_some_and(|fix| digests.any(|digest| fix.witnesses.contains(digest.short())));
        ((finding.is_regression() || is_back) && fix.is_none_or(|fix| self.follows(fix))).then(|| Regression {
            good: fix.and_then(|fix| fix.last.clone()),
            bad,
            ..Regression::default()
        })
    }

    /// `None` if the overview is up to date, or not this run's to keep, or would only repeat the list of issues.
    pub fn upkeep(&self, run: &Run) -> Result<Option<Upkeep>, String> {
        let issues = &self.listing.issues;
        if !self.policy.tracked_branch {
            return Ok(None);
        }
        match (&self.overview, Overview::among(issues.of_other_apps.iter().map(|(_, issue)| issue))) {
            (Some(Overview { memory: Err(Unreadable::Newer(reason)), .. }), _) => return Err(reason.clone()),
            (None, Some(other)) => {
                return Err(format!(
                    "another app keeps it as issue {}; naming that app as `author` trusts it",
                    other.number
                ));
            }
            _ => {}
        }
        let shipped = Corpus::shipped();
        let memory = self.remember(run, &shipped);
        let wanted = self.policy.max_new_issues > 0 && memory.causes.values().any(|note| note.issue.is_none());
        let page =
            Page { issues: &issues.ours, earlier: self.overview.as_ref(), links: &self.links, shipped: &shipped };
        let list = page.write(memory);
        Ok(match &self.overview {
            None => wanted.then_some(Upkeep::Open { body: list }),
            Some(overview) => Some(overview.with(&list))
                .filter(|body| body.replace('\r', "") != overview.body.replace('\r', ""))
                .map(|body| Upkeep::Edit { number: overview.number, body }),
        })
    }
}

/// For what the run's baseline gets right.
pub(crate) fn introduced_by(run: &Run, finding: &Finding) -> Regression {
    let origin = run.provenance.clone().unwrap_or_default();
    let built = run.record.baseline.as_ref().and_then(|baseline| baseline.commit.clone());
    Regression {
        good: origin.baseline.or(built),
        bad: origin.commit,
        pusher: origin.pusher,
        pointer: pointer(run, finding).cloned(),
    }
}
