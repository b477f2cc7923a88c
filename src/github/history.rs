//! The repository's commits, and what changed between them.

use serde::Deserialize;

use super::{ApiError, Repository, Tracker};

#[derive(Clone, Debug, Deserialize)]
struct Commit {
    sha: String,
    #[serde(default)]
    parents: Vec<Commit>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct ChangedFile {
    pub filename: String,
    /// GitHub gives none for a binary file or a very large change.
    patch: Option<String>,
}

/// The patches as one unified diff. Both sides have the new name, which is the one that the binary knows.
pub(crate) fn unified_diff(files: &[ChangedFile]) -> String {
    let section = |file: &ChangedFile| {
        let (name, patch) =
            (Some(&file.filename).filter(|name| !name.contains(char::is_control))?, file.patch.as_ref()?);
        let end = if patch.ends_with('\n') { "" } else { "\n" };
        Some(format!("diff --git a/{name} b/{name}\n--- a/{name}\n+++ b/{name}\n{patch}{end}"))
    };
    files.iter().filter_map(section).collect()
}

/// A name of a branch or a commit, as part of an address.
pub(super) fn encoded(name: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    name.bytes().map(|byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}

impl Tracker {
    pub(crate) fn newest_commit(&mut self, repository: &Repository, branch: &str) -> Result<String, ApiError> {
        #[derive(Deserialize)]
        struct Branch {
            commit: Commit,
        }
        Ok(self.client.get::<Branch>(&format!("/repos/{repository}/branches/{}", encoded(branch)))?.commit.sha)
    }

    pub(crate) fn first_parent(&mut self, repository: &Repository, commit: &str) -> Result<Option<String>, ApiError> {
        let commit: Commit = self.client.get(&format!("/repos/{repository}/commits/{}", encoded(commit)))?;
        Ok(commit.parents.into_iter().next().map(|parent| parent.sha))
    }

    /// The states of the branch before this commit, the newest first, as far as a hundred commits reach.
    pub(crate) fn ancestors(&mut self, repository: &Repository, commit: &str) -> Result<Vec<String>, ApiError> {
        let listed: Vec<Commit> =
            self.client.get(&format!("/repos/{repository}/commits?sha={}&per_page=100", encoded(commit)))?;
        let parent = |child: &str| Some(listed.iter().find(|one| one.sha == child)?.parents.first()?.sha.clone());
        Ok(std::iter::successors(parent(commit), |child| parent(child)).take(listed.len()).collect())
    }

    /// GitHub lists at most 300 files.
    pub(crate) fn compare(
        &mut self,
        repository: &Repository,
        old: &str,
        new: &str,
    ) -> Result<Vec<ChangedFile>, ApiError> {
        #[derive(Deserialize)]
        struct Comparison {
            files: Vec<ChangedFile>,
        }
        let path = format!("/repos/{repository}/compare/{}...{}", encoded(old), encoded(new));
        Ok(self.client.get::<Comparison>(&path)?.files)
    }

    pub(crate) fn files_of(
        &mut self,
        repository: &Repository,
        pull_request: u64,
    ) -> Result<Vec<ChangedFile>, ApiError> {
        self.client.list(&format!("/repos/{repository}/pulls/{pull_request}/files"), "")
    }

    pub fn changed_files(&mut self, repository: &Repository, pull_request: u64) -> Result<Vec<String>, ApiError> {
        Ok(self.files_of(repository, pull_request)?.into_iter().map(|file| file.filename).collect())
    }

    pub(crate) fn head_of(&mut self, repository: &Repository, pull_request: u64) -> Result<String, ApiError> {
        #[derive(Deserialize)]
        struct PullRequest {
            head: Commit,
        }
        Ok(self.client.get::<PullRequest>(&format!("/repos/{repository}/pulls/{pull_request}"))?.head.sha)
    }
}
