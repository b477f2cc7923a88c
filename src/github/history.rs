//! The repository's commits.

use serde::Deserialize;

use super::{ApiError, Repository, Tracker};

#[derive(Clone, Debug, Deserialize)]
struct Commit {
    sha: String,
    #[serde(default)]
    parents: Vec<Commit>,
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

    pub(crate) fn head_of(&mut self, repository: &Repository, pull_request: u64) -> Result<String, ApiError> {
        #[derive(Deserialize)]
        struct PullRequest {
            head: Commit,
        }
        Ok(self.client.get::<PullRequest>(&format!("/repos/{repository}/pulls/{pull_request}"))?.head.sha)
    }
}
