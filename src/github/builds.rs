//! The binaries and the reports that earlier runs of the repository's workflow left as artifacts.

use std::io::{Cursor, Read};

use serde::Deserialize;

use super::history::encoded;
use super::{ApiError, Repository, Tracker};

/// Of an artifact, and of the binary in it.
const MOST_BYTES: u64 = 256 << 20;
/// Of the listing, which has the newest first.
const MOST_PAGES: usize = 5;
const PAGE: usize = 100;

type Archive = zip::ZipArchive<Cursor<Vec<u8>>>;

#[derive(Clone, Debug, Deserialize)]
struct Artifact {
    id: u64,
    name: String,
    #[serde(default)]
    size_in_bytes: u64,
    #[serde(default)]
    expired: bool,
    created_at: Option<String>,
    workflow_run: Option<Maker>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
struct Maker {
    id: u64,
    repository_id: u64,
    head_repository_id: u64,
    head_branch: String,
    head_sha: String,
}

/// An artifact that was made from the repository's own code, and has not expired.
#[derive(Clone, Debug)]
pub(crate) struct Build {
    artifact: u64,
    pub name: String,
    pub run: u64,
    pub branch: String,
    pub commit: String,
    /// Such as `2026-01-31T02:17:00Z`, which sorts as text.
    pub created: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct WorkflowRun {
    pub event: String,
    pub created_at: Option<String>,
}

impl Artifact {
    fn build(self) -> Option<Build> {
        // A fork can give its branch and its artifact any name.
        let maker = self.workflow_run.filter(|maker| maker.head_repository_id == maker.repository_id)?;
        (!self.expired && self.size_in_bytes <= MOST_BYTES).then_some(Build {
            artifact: self.id,
            name: self.name,
            run: maker.id,
            branch: maker.head_branch,
            commit: maker.head_sha,
            created: self.created_at,
        })
    }
}

impl Tracker {
    /// The builds with one of these names, those of the newest run first.
    pub(crate) fn builds(&mut self, repository: &Repository, names: &[String]) -> Result<Vec<Build>, ApiError> {
        #[derive(Deserialize)]
        struct Page {
            artifacts: Vec<Artifact>,
        }
        let mut builds = Vec::new();
        for name in names {
            for page in 1..=MOST_PAGES {
                let query = format!("name={}&per_page={PAGE}&page={page}", encoded(name));
                let Page { artifacts } = self.client.get(&format!("/repos/{repository}/actions/artifacts?{query}"))?;
                let last = artifacts.len() < PAGE;
                builds.extend(artifacts.into_iter().filter(|one| one.name == *name).filter_map(Artifact::build));
                if last {
                    break;
                }
            }
        }
        builds.sort_by_key(|build| std::cmp::Reverse(build.run));
        Ok(builds)
    }

    pub(crate) fn workflow_run(&mut self, repository: &Repository, id: u64) -> Result<WorkflowRun, ApiError> {
        self.client.get(&format!("/repos/{repository}/actions/runs/{id}"))
    }

    /// The binary of `build.commit`. `None` for a pull request's, which is listed under its head but made from a merge.
    pub(crate) fn binary(&mut self, repository: &Repository, build: &Build) -> Result<Option<Vec<u8>>, ApiError> {
        let run = ApiError::unless_refused(self.workflow_run(repository, build.run))?;
        if run.is_some_and(|run| run.event.starts_with("pull_request")) {
            return Ok(None);
        }
        program(self.archive(repository, build)?).map(Some).map_err(|reason| build.fault(reason))
    }

    /// A file at the top of the artifact.
    pub(super) fn file_in(&mut self, repository: &Repository, build: &Build, name: &str) -> Result<Vec<u8>, ApiError> {
        let mut archive = self.archive(repository, build)?;
        let index = archive.index_for_name(name).ok_or_else(|| build.fault(&format!("holds no `{name}`")))?;
        unpack(&mut archive, index).map_err(|reason| build.fault(reason))
    }

    fn archive(&mut self, repository: &Repository, build: &Build) -> Result<Archive, ApiError> {
        let path = format!("/repos/{repository}/actions/artifacts/{}/zip", build.artifact);
        // GitHub packs the archive itself, so one that does not open was cut off on its way.
        let cut = |_| ApiError::Uncertain(format!("GET {path}: the answer is no whole zip archive"));
        self.client.persist(|client| Archive::new(Cursor::new(client.download(&path)?)).map_err(cut))
    }
}

impl Build {
    fn fault(&self, reason: &str) -> ApiError {
        ApiError::Other(format!("the artifact `{}` {reason}", self.name))
    }
}

fn unpack(archive: &mut Archive, index: usize) -> Result<Vec<u8>, &'static str> {
    let mut bytes = Vec::new();
    let file = archive.by_index(index).map_err(|_| "is damaged")?;
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|_| "is damaged")?;
    if bytes.len() as u64 > MOST_BYTES { Err("unpacks to more than a binary can be") } else { Ok(bytes) }
}

/// The program named `imitator…`, in whichever folder. The shortest name wins, and no path of the archive is used.
fn program(mut archive: Archive) -> Result<Vec<u8>, &'static str> {
    let mut candidates: Vec<(usize, usize)> = (0..archive.len())
        .filter_map(|index| {
            let name = archive.by_index(index).ok()?.enclosed_name()?.file_name()?.to_str()?.to_owned();
            name.starts_with("imitator").then_some((name.len(), index))
        })
        .collect();
    candidates.sort_unstable();
    for (_, index) in candidates {
        let bytes = unpack(&mut archive, index)?;
        if bytes.starts_with(b"\x7fELF") || bytes.starts_with(b"#!") {
            return Ok(bytes);
        }
    }
    Err("holds no Linux program whose name starts with `imitator`")
}
