//! The tracker as a publisher finds it, and the part of the plan that a run may carry out there.

use super::issue::{Dates, Listing, State};
use super::plan::plan_after;
use super::{Action, Age, Issues, Policy};
use crate::record::{Finding, Run};
use crate::report::{markdown, pointer};

const DAY: u64 = 24 * 60 * 60;

pub(crate) struct Survey {
    pub listing: Listing,
    pub policy: Policy,
    pub age: Age,
    /// In seconds since 1970. With it, the cap on new issues is for a day, however many runs there are.
    pub now: Option<u64>,
    /// The address of the tested commit's files, for links.
    pub sources: Option<String>,
}

impl Survey {
    fn dates(&self, number: u64) -> Dates {
        self.listing.dates.get(&number).copied().unwrap_or_default()
    }

    /// Our issues, but for those that may have been fixed after the run's commit: they would look like regressions.
    pub fn settled_issues(&self) -> Issues {
        let mut issues = self.listing.issues.clone();
        issues
            .ours
            .retain(|issue| issue.state != State::Fixed || self.age.lag(self.dates(issue.number).closed).is_none());
        issues
    }

    /// The actions, and a sentence for each that is left to a later run.
    pub fn plan(&self, run: &Run) -> (Vec<Action>, Vec<String>) {
        let issues = &self.listing.issues;
        let filed = issues.ours.iter().chain(issues.of_other_apps.iter().map(|(_, issue)| issue));
        let opened = filed.filter(|issue| issue.marker.is_some()).filter_map(|issue| self.dates(issue.number).created);
        let lately = opened.filter(|created| self.now.is_some_and(|now| now.saturating_sub(*created) < DAY)).count();
        let describe =
            |finding: &Finding| markdown::bug_report_with(finding, pointer(run, finding), self.sources.as_deref());
        let (mut actions, mut withheld) = (Vec::new(), Vec::new());
        for action in plan_after(lately, &run.record, issues, &self.policy, &describe) {
            let lag = match &action {
                // A bug of an older commit is still worth an issue.
                Action::Create { .. } | Action::Defer { .. } => None,
                Action::Close { number, .. } => self.age.lag(self.dates(*number).updated),
                Action::Update { number, .. } | Action::Reopen { number, .. } => {
                    self.age.lag(self.dates(*number).closed)
                }
            };
            match lag {
                Some(reason) => withheld.push(format!("this run does not {action}: {reason}")),
                None => actions.push(action),
            }
        }
        (actions, withheld)
    }
}
