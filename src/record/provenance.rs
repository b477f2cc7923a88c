//! Where a run took place, which says whether it may change the tracker.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::coverage::Pointer;
use crate::triage::CauseId;

/// The events that only someone who can write to the repository causes. Any other may bring a stranger's code or files.
const OWN_EVENTS: [&str; 6] = ["push", "schedule", "workflow_dispatch", "repository_dispatch", "create", "release"];
/// Stands for the event of runs that were merged though their origins differ.
const MIXED: &str = "mixed";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Provenance {
    /// The event that brought the code. Under `workflow_run`, that of the first workflow.
    pub event: String,
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    pub commit: Option<String>,
    /// The repository of the workflow, as `OWNER/NAME`.
    pub repository: Option<String>,
    pub default_branch: Option<String>,
    /// Whether the code came from another repository.
    pub fork: bool,
    /// In seconds since 1970.
    pub started: Option<u64>,
    /// The id of the workflow run.
    pub run: Option<u64>,
    /// The login of whoever pushed the commit.
    pub pusher: Option<String>,
    /// The commit of the baseline that the Action fetched.
    pub baseline: Option<String>,
    /// Earlier workflow runs that were not known to be published, and their regressions that have no issue.
    pub recovered_runs: Vec<u64>,
    pub recovered: BTreeMap<CauseId, Regression>,
}

/// Between which builds a bug came.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Regression {
    pub good: Option<String>,
    pub bad: Option<String>,
    pub pusher: Option<String>,
    pub pointer: Option<Pointer>,
}

impl Provenance {
    /// That of a merged run, from those of its parts. `None` stands for a run outside a workflow.
    pub fn of_merge(parts: &[Option<&Self>]) -> Option<Self> {
        parts.iter().flatten().copied().cloned().reduce(|merged, part| {
            let origin = |one: &Self| (one.event.clone(), one.reference.clone(), one.repository.clone(), one.fork);
            let started = merged.started.min(part.started);
            if origin(&merged) == origin(&part) {
                Self { started, commit: merged.commit.filter(|commit| Some(commit) == part.commit.as_ref()), ..merged }
            } else {
                Self { event: MIXED.into(), fork: merged.fork || part.fork, started, ..Self::default() }
            }
        })
    }

    /// Why the code or the files at hand may be a stranger's.
    pub fn distrust(&self) -> Option<String> {
        match self.event.as_str() {
            _ if self.fork => Some("it comes from a fork".into()),
            MIXED => Some("it merges runs of different events or branches".into()),
            event if OWN_EVENTS.contains(&event) => None,
            event => Some(format!("it comes from the event `{event}`, which can bring anyone's code")),
        }
    }

    pub fn branch(&self) -> Option<&str> {
        self.reference.as_deref()?.strip_prefix("refs/heads/")
    }

    pub fn pull_request(&self) -> Option<u64> {
        self.reference.as_deref()?.strip_prefix("refs/pull/")?.split('/').next()?.parse().ok()
    }

    /// Whether it counts as a run of `tracked`, or else of the default branch.
    pub fn is_on(&self, tracked: Option<&str>) -> bool {
        let is = |branch: Option<&str>| branch.is_some() && self.branch() == branch;
        let default = self.default_branch.as_deref();
        // A schedule has the default branch's ref, whichever branch it tests.
        self.reference.is_none() || is(tracked.or(default)) || self.event == "schedule" && is(default)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(event: &str, reference: &str, started: u64) -> Provenance {
        let (reference, started) = (Some(reference.into()), Some(started));
        Provenance { event: event.into(), reference, started, ..Provenance::default() }
    }

    #[test]
    fn a_merged_run_is_trusted_only_if_its_parts_share_an_origin() {
        let (early, late) = (run("push", "refs/heads/develop", 1), run("push", "refs/heads/develop", 2));
        assert_eq!(Provenance::of_merge(&[Some(&late), None, Some(&early)]), Some(early.clone()));
        for other in [run("pull_request", "refs/pull/7/merge", 1), run("push", "refs/heads/topic", 1)] {
            for parts in [[&early, &other, &late], [&other, &early, &late], [&early, &late, &other]] {
                assert!(Provenance::of_merge(&parts.map(Some)).unwrap().distrust().is_some());
            }
        }
    }
}
