//! What a run may do to the tracker, by where it comes from and by how old it is.

use crate::record::{Provenance, Run};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Authority {
    /// A run of the tracked branch, which is named where it is known.
    Full(Option<String>),
    /// A run of another branch of the repository, whose workflow insists on filing.
    OpenIssues,
    /// Why the run leaves the tracker alone, and what to set.
    Nothing(String),
}

impl Authority {
    /// `job` is where the publishing takes place. A run's folder can claim any origin, so the job's must be sound too.
    pub fn of(run: Option<&Provenance>, job: Option<&Provenance>, tracked: Option<&str>, insists: bool) -> Self {
        let Some(origin) = run.or(job) else { return Self::Full(None) };
        let repositories = origin.repository.as_ref().zip(job.and_then(|job| job.repository.as_ref()));
        let elsewhere = repositories.filter(|(its, ours)| !its.eq_ignore_ascii_case(ours));
        let distrust = job.into_iter().chain(run).find_map(Provenance::distrust);
        if let Some(reason) = distrust.or(elsewhere.map(|(its, _)| format!("it was made in `{its}`"))) {
            return Self::Nothing(format!(
                "{reason}; file from a push, a schedule or a manual start of this repository"
            ));
        }
        let tracked = tracked.or(job.into_iter().chain(run).find_map(|one| one.default_branch.as_deref()));
        if origin.is_on(tracked) {
            return Self::Full(tracked.map(str::to_owned));
        } else if insists && job.is_some_and(|job| job.reference == origin.reference) {
            return Self::OpenIssues;
        }
        let tracked = tracked.map_or("not known".into(), |tracked| format!("`{tracked}`"));
        Self::Nothing(match origin.branch() {
            Some(branch) => format!(
                "it tested `{branch}`, and the tracked branch is {tracked}; if work lands on `{branch}`, set `branch: {branch}` (for `imigate publish`, `--branch {branch}`)"
            ),
            None => format!("it tested a tag, and the tracked branch is {tracked}"),
        })
    }
}

/// Only a push is sure to have built the commit that started it. Otherwise the binary knows best.
fn tested_commit<'a>(run: &'a Run, job: Option<&'a Provenance>) -> Option<&'a str> {
    let origin = run.provenance.as_ref().or(job);
    let (recorded, built) = (origin.and_then(|origin| origin.commit.as_deref()), run.record.imitator.commit.as_deref());
    let commit =
        if origin.is_some_and(|origin| origin.event == "push") { recorded.or(built) } else { built.or(recorded) };
    commit.filter(|commit| !commit.is_empty() && commit.chars().all(|c| c.is_ascii_alphanumeric()))
}

/// Whether a run still speaks for the tracked branch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Age {
    /// It tested the branch's newest commit.
    Current,
    /// Why it may have tested an older one.
    Outdated(String),
    /// The newest commit is not known, so it speaks for what has not changed since it started.
    Started(Option<u64>),
}

impl Age {
    pub fn of(run: &Run, job: Option<&Provenance>, newest: Option<&str>, repeated: bool) -> Self {
        match tested_commit(run, job).zip(newest) {
            Some((tested, newest)) if newest.starts_with(tested) => Self::Current,
            Some((tested, newest)) => {
                Self::Outdated(format!("it tested `{tested:.8}`, and the branch is now at `{newest:.8}`"))
            }
            None if repeated => Self::Outdated(
                "it is a re-run, and the branch's newest commit cannot be read (grant `contents: read`)".into(),
            ),
            None => Self::Started(run.provenance.as_ref().and_then(|origin| origin.started)),
        }
    }

    /// Why the run may be behind an issue that last changed at this time.
    pub fn lag(&self, changed: Option<u64>) -> Option<String> {
        match self {
            Self::Current => None,
            Self::Outdated(reason) => Some(reason.clone()),
            Self::Started(started) => {
                (started.is_some() && changed > *started).then(|| "the issue has changed since the run began".into())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From `event branch`, in a repository whose default branch is master.
    fn origin(text: &str) -> Option<Provenance> {
        let (event, branch) = text.split_once(' ')?;
        Some(Provenance {
            event: event.trim_start_matches("fork-").into(),
            reference: Some(format!("refs/heads/{branch}")),
            default_branch: Some("master".into()),
            fork: event.starts_with("fork-"),
            ..Provenance::default()
        })
    }

    #[test]
    fn only_runs_of_the_tracked_branch_have_authority() {
        for (run, job, tracked, insists, expected) in [
            ("", "", None, false, "Full"),
            ("", "push master", None, false, "Full"),
            ("push develop", "push develop", Some("develop"), false, "Full"),
            ("schedule master", "schedule master", Some("develop"), false, "Full"),
            ("workflow_dispatch develop", "workflow_dispatch master", Some("develop"), false, "Full"),
            ("push develop", "push develop", None, false, "set `branch: develop`"),
            ("push topic", "push topic", None, true, "OpenIssues"),
            ("push topic", "push master", None, true, "it tested `topic`"),
            ("push topic", "", None, true, "it tested `topic`"),
            ("pull_request master", "", None, true, "anyone's code"),
            ("push master", "issue_comment master", None, true, "anyone's code"),
            ("push master", "fork-push master", None, true, "from a fork"),
            ("fork-push master", "schedule master", None, true, "from a fork"),
        ] {
            let authority = Authority::of(origin(run).as_ref(), origin(job).as_ref(), tracked, insists);
            assert!(format!("{authority:?}").contains(expected), "{run} in {job}: {authority:?}");
        }
    }

    #[test]
    fn without_the_newest_commit_a_run_leaves_alone_what_changed_after_it_began() {
        assert!(Age::Started(Some(10)).lag(Some(11)).is_some());
        assert!(Age::Started(Some(10)).lag(Some(9)).is_none());
        assert!(Age::Current.lag(Some(11)).is_none());
    }
}
