//! What the Action fetches by itself: the baseline, the diff, and the newest build of a branch.

use std::path::PathBuf;

use super::paths::Binaries;
use crate::cli::exit::{Exit, Outcome, Problem};
use crate::github::workflow::Event;
use crate::github::{ApiError, Build, Changes, Repository, Tracker};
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

/// Why something could not be fetched.
#[derive(Clone, Debug)]
pub enum Lack {
    /// It is not there, or the token may not have it.
    Absent(String),
    /// GitHub failed, so nothing says that it is not there.
    Failure(String),
}

impl Lack {
    /// `refusal` says what it means if GitHub refuses.
    fn explained(error: ApiError, refusal: &str) -> Self {
        match error.into() {
            Self::Absent(reason) => Self::Absent(format!("{refusal} ({reason})")),
            failure => failure,
        }
    }
}

impl From<ApiError> for Lack {
    fn from(error: ApiError) -> Self {
        if error.is_general() { Self::Failure(error.to_string()) } else { Self::Absent(error.to_string()) }
    }
}

impl From<Problem> for Lack {
    fn from(problem: Problem) -> Self {
        if problem.exit == Exit::Untested { Self::Failure(problem.message) } else { Self::Absent(problem.message) }
    }
}

impl From<Lack> for Problem {
    fn from(lack: Lack) -> Self {
        let (Lack::Absent(reason) | Lack::Failure(reason)) = lack;
        Self::untested(reason)
    }
}

impl Finder<'_> {
    /// The commit that the change was made to: what a push replaced, or else the first parent of the commit at hand.
    /// A pull request's `base.sha` can be older than what its merge commit holds.
    pub fn base(&mut self) -> Result<String, Lack> {
        let payload = &self.event.payload;
        let fast_forward = self.event.name == "push" && payload["forced"] != true;
        if let Some(before) = payload["before"].as_str().filter(|sha| fast_forward && sha.contains(|c| c != '0')) {
            return Ok(before.to_owned());
        }
        let commit = self.event.commit.as_deref().ok_or(Lack::Absent("the runner names no commit".into()))?;
        let parent = self.tracker.first_parent(&self.repository, commit);
        let parent = parent
            .map_err(|error| Lack::explained(error, "the commit cannot be read, which takes `contents: read`"))?;
        parent.ok_or(Lack::Absent("the commit has no parent".into()))
    }

    fn builds(&mut self) -> Result<Vec<Build>, Lack> {
        let builds = self.tracker.builds(&self.repository, self.artifacts);
        builds.map_err(|error| Lack::explained(error, "the artifacts cannot be listed, which takes `actions: read`"))
    }

    /// The binary of `base`, or else of the nearest commit before it that has one that works.
    /// A failure of GitHub ends the search: an older baseline would blame this change for those in between.
    pub fn baseline(&mut self, base: &str, binaries: &mut Binaries, stop: &Stop) -> Result<Baseline, Lack> {
        let (builds, mut commits) = (self.builds()?, vec![base.to_owned()]);
        let (mut distance, mut tries, mut first_trouble) = (0, 0..MOST_TRIES, None);
        while let Some(commit) = commits.get(distance) {
            for (build, _) in builds.iter().filter(|build| build.commit == *commit).zip(&mut tries) {
                match self.working_binary(build, binaries, stop) {
                    Ok(Some(binary)) => {
                        let caveat = (distance > 0).then(|| caveat(commit, distance, base, first_trouble));
                        return Ok(Baseline { binary, commit: commit.clone(), caveat });
                    }
                    Ok(None) => {}
                    Err(Lack::Absent(trouble)) => _ = first_trouble.get_or_insert(trouble),
                    Err(failure) => return Err(failure),
                }
            }
            if distance == 0 {
                commits.extend(
                    ApiError::unless_refused(self.tracker.ancestors(&self.repository, base))?.unwrap_or_default(),
                );
            }
            distance += 1;
        }
        Err(Lack::Absent(first_trouble.unwrap_or_else(|| {
            format!("neither `{base:.8}` nor a commit shortly before it has an artifact named {}", self.names())
        })))
    }

    fn names(&self) -> String {
        self.artifacts.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" or ")
    }

    /// A broken base must not keep the change that mends it from being tested.
    fn working_binary(&mut self, build: &Build, binaries: &mut Binaries, stop: &Stop) -> Result<Option<PathBuf>, Lack> {
        let Some(content) = self.tracker.binary(&self.repository, build)? else { return Ok(None) };
        let binary = binaries.keep("baseline", &content)?;
        match Prober::new(binary.clone().into(), stop) {
            Ok(_) => Ok(Some(binary)),
            Err(halt) => Err(Lack::Absent(format!("the binary of `{:.8}` does not work: {halt}", build.commit))),
        }
    }

    /// What changed since `old`. A pull request's own list of files stands in where commits may not be compared.
    pub fn changes(&mut self, old: Result<String, Lack>) -> Result<Changes, Lack> {
        let new = self.event.commit.as_deref().unwrap_or_default();
        let compared = old.and_then(|old| Ok(self.tracker.compare(&self.repository, &old, new)?));
        match (compared, self.event.pull_request()) {
            (Err(absent @ Lack::Absent(_)), Some(number)) => {
                ApiError::unless_refused(self.tracker.changes_of(&self.repository, number))?.ok_or(absent)
            }
            (compared, _) => compared,
        }
    }

    /// The newest build of the branch from before this workflow run began, so that all its shards take the same.
    pub fn newest(&mut self, branch: &str, binaries: &mut Binaries) -> Outcome<(PathBuf, Build)> {
        let (builds, own) = (self.builds()?, self.event.run_id.as_ref().and_then(|id| id.parse().ok()));
        let own =
            own.map(|id| ApiError::unless_refused(self.tracker.workflow_run(&self.repository, id))).transpose()?;
        let began = own.flatten().and_then(|run| run.created_at);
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

fn caveat(commit: &str, distance: usize, base: &str, trouble: Option<String>) -> String {
    format!(
        "the baseline is the binary of `{commit:.8}`, {} before the base `{base:.8}` ({}), so what changed in between counts as part of this change",
        counted(distance as u64, "commit"),
        trouble.as_deref().unwrap_or("its build is unfinished, failed or has expired")
    )
}
