//! What the Action fetches by itself: the baseline, the diff, and the newest build of a branch.

use std::path::PathBuf;

use super::paths::Binaries;
use crate::cli::exit::{Outcome, Problem};
use crate::github::workflow::Event;
use crate::github::{ApiError, Build, ChangedFile, Repository, Tracker};
use crate::subject::{Prober, Stop};
use crate::text::counted;

/// Each costs a download.
const MOST_TRIES: usize = 4;

pub struct Finder<'a> {
    pub tracker: &'a mut Tracker,
    pub repository: Repository,
    pub event: &'a Event,
    pub artifacts: &'a [String],
}

pub struct Baseline {
    pub binary: PathBuf,
    pub commit: String,
    /// Says which commit it is, if not the base.
    pub caveat: Option<String>,
}

/// Whether the event is about a change, and so has a base.
pub fn is_change(event: &Event) -> bool {
    event.is_pull_request() || event.name == "push"
}

fn unlisted(error: &ApiError) -> String {
    format!("the artifacts cannot be listed, which takes `actions: read` ({error})")
}

impl Finder<'_> {
    /// The commit that the change was made to: what a push replaced, or else the first parent of the commit at hand.
    /// A pull request's `base.sha` can be older than what its merge commit holds.
    pub fn base(&mut self) -> Result<String, String> {
        let payload = &self.event.payload;
        let fast_forward = self.event.name == "push" && payload["forced"] != true;
        if let Some(before) = payload["before"].as_str().filter(|sha| fast_forward && sha.contains(|c| c != '0')) {
            return Ok(before.to_owned());
        }
        let commit = self.event.commit.as_deref().ok_or("the runner names no commit")?;
        match self.tracker.first_parent(&self.repository, commit) {
            Ok(parent) => parent.ok_or_else(|| "the commit has no parent".into()),
            Err(error) => Err(format!("the commit cannot be read, which takes `contents: read` ({error})")),
        }
    }

    /// The binary of `base`, or else of the nearest commit before it that has one that works.
    pub fn baseline(&mut self, base: &str, binaries: &mut Binaries, stop: &Stop) -> Result<Baseline, String> {
        let builds = self.tracker.builds(&self.repository, self.artifacts).map_err(|error| unlisted(&error))?;
        let older = self.tracker.ancestors(&self.repository, base).unwrap_or_default();
        let commits = [base].into_iter().chain(older.iter().map(String::as_str)).enumerate();
        let candidates = commits.flat_map(|(distance, commit)| {
            builds.iter().filter(move |build| build.commit == commit).map(move |build| (distance, build))
        });
        let mut first_trouble = None;
        for (distance, build) in candidates.take(MOST_TRIES) {
            match self.working_binary(build, binaries, stop) {
                Ok(Some(binary)) => {
                    let why = first_trouble.unwrap_or_else(|| "its build is unfinished, failed or has expired".into());
                    let caveat = (distance > 0).then(|| {
                        format!(
                            "the baseline is the binary of `{:.8}`, {} before the base `{base:.8}` ({why}), so what changed in between counts as part of this change",
                            build.commit,
                            counted(distance as u64, "commit")
                        )
                    });
                    return Ok(Baseline { binary, commit: build.commit.clone(), caveat });
                }
                Ok(None) => {}
                Err(trouble) => _ = first_trouble.get_or_insert(trouble),
            }
        }
        Err(first_trouble.unwrap_or_else(|| {
            format!("neither `{base:.8}` nor a commit shortly before it has an artifact named {}", self.names())
        }))
    }

    fn names(&self) -> String {
        self.artifacts.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" or ")
    }

    /// A broken base must not keep the change that mends it from being tested.
    fn working_binary(
        &mut self,
        build: &Build,
        binaries: &mut Binaries,
        stop: &Stop,
    ) -> Result<Option<PathBuf>, String> {
        let content = self.tracker.binary(&self.repository, build).map_err(|error| error.to_string())?;
        let Some(content) = content else { return Ok(None) };
        let binary = binaries.keep("baseline", &content).map_err(|problem| problem.message)?;
        match Prober::new(binary.clone().into(), stop) {
            Ok(_) => Ok(Some(binary)),
            Err(halt) => Err(format!("the binary of `{:.8}` does not work: {halt}", build.commit)),
        }
    }

    /// What changed since `old`. A pull request's own list of files stands in where commits cannot be compared.
    pub fn changes(&mut self, old: Result<&str, &str>) -> Result<Vec<ChangedFile>, String> {
        let new = self.event.commit.as_deref().unwrap_or_default();
        let compare = |old| self.tracker.compare(&self.repository, old, new).map_err(|error| error.to_string());
        old.map_err(str::to_owned).and_then(compare).or_else(|reason| {
            let number = self.event.pull_request().ok_or_else(|| reason.clone())?;
            self.tracker.files_of(&self.repository, number).map_err(|_| reason)
        })
    }

    /// The newest build of the branch from before this workflow run began, so that all its shards take the same.
    pub fn newest(&mut self, branch: &str, binaries: &mut Binaries) -> Outcome<(PathBuf, Build)> {
        let builds = self.tracker.builds(&self.repository, self.artifacts);
        let builds = builds.map_err(|error| Problem::untested(unlisted(&error)))?;
        let own = self.event.run_id.as_ref().and_then(|id| id.parse().ok());
        let began = own.and_then(|id| self.tracker.workflow_run(&self.repository, id).ok()?.created_at);
        let in_time = |build: &Build| began.is_none() || build.created <= began;
        for build in builds.into_iter().filter(|build| build.branch == branch && in_time(build)) {
            if let Some(content) = self.tracker.binary(&self.repository, &build)? {
                return Ok((binaries.keep("imitator", &content)?, build));
            }
        }
        Err(Problem::untested(format!(
            "`{branch}` has no artifact named {}; push to it, or set `branch` to where work lands",
            self.names()
        )))
    }
}
