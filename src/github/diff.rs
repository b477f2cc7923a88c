//! What changed between two commits, also where GitHub cuts its comparison short.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;

use super::history::encoded;
use super::{ApiError, Repository, Tracker};
use crate::text::counted;

/// A comparison lists no more files, and a pull request no more than the second.
const MOST_COMPARED: usize = 300;
const MOST_OF_A_PULL_REQUEST: usize = 3_000;
/// Each takes two requests, of the 1,000 that a workflow has in an hour.
const MOST_FETCHED: usize = 50;
const CODE: [&str; 3] = [".ml", ".mll", ".mly"];

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
struct ChangedFile {
    filename: String,
    previous_filename: Option<String>,
    status: String,
    changes: u64,
    /// GitHub gives none for a binary file or a very large change.
    patch: Option<String>,
}

impl ChangedFile {
    fn is_code(&self) -> bool {
        CODE.iter().any(|ending| self.filename.ends_with(ending))
    }

    fn lacks_its_patch(&self) -> bool {
        let writes_nothing = self.status == "removed" || self.status == "renamed" && self.changes == 0;
        self.is_code() && self.patch.is_none() && !writes_nothing
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    files: Vec<ChangedFile>,
    /// Whether more files may have changed.
    truncated: bool,
}

impl Changes {
    pub fn paths(&self) -> impl Iterator<Item = String> {
        self.files.iter().map(|file| file.filename.clone())
    }

    /// The patches as one unified diff. Both sides have the new name, which is the one that the binary knows.
    pub fn unified(&self) -> String {
        let section = |file: &ChangedFile| {
            let name = Some(&file.filename).filter(|name| !name.contains(char::is_control))?;
            let patch = file.patch.as_ref().filter(|patch| !patch.is_empty())?;
            let end = if patch.ends_with('\n') { "" } else { "\n" };
            Some(format!("diff --git a/{name} b/{name}\n--- a/{name}\n+++ b/{name}\n{patch}{end}"))
        };
        self.files.iter().filter_map(section).collect()
    }

    /// What the diff lacks of the code, if it is not whole.
    pub fn shortfall(&self) -> Option<String> {
        let lacking: Vec<&ChangedFile> = self.files.iter().filter(|file| file.lacks_its_patch()).collect();
        match (self.truncated, &lacking[..]) {
            (true, _) => Some(format!("GitHub lists only the first {} files", self.files.len())),
            (false, []) => None,
            (false, [first, rest @ ..]) => {
                let others = if rest.is_empty() { String::new() } else { counted(rest.len() as u64, "other file") };
                let and = if rest.is_empty() { "" } else { " and " };
                Some(format!("GitHub gives no patch for `{}`{and}{others}", first.filename))
            }
        }
    }
}

/// The files of a commit: the id of each one's content, by its path.
type Tree = BTreeMap<String, String>;

impl Tracker {
    pub(crate) fn compare(&mut self, repository: &Repository, old: &str, new: &str) -> Result<Changes, ApiError> {
        #[derive(Deserialize)]
        struct Comparison {
            files: Vec<ChangedFile>,
        }
        let path = format!("/repos/{repository}/compare/{}...{}", encoded(old), encoded(new));
        let files = self.client.get::<Comparison>(&path)?.files;
        let mut changes = Changes { truncated: files.len() >= MOST_COMPARED, files };
        if changes.shortfall().is_some() {
            // What GitHub refuses for good stays a shortfall, which the run names.
            ApiError::unless_refused(self.complete(repository, [old, new], &mut changes))?;
        }
        Ok(changes)
    }

    /// Adds what the comparison left out, from the files of both commits.
    fn complete(&mut self, repository: &Repository, commits: [&str; 2], changes: &mut Changes) -> Result<(), ApiError> {
        let (old, new) = (self.tree(repository, commits[0])?, self.tree(repository, commits[1])?);
        let listed: Vec<String> = changes.paths().collect();
        let unlisted = new.iter().filter(|(path, content)| old.get(*path) != Some(content) && !listed.contains(path));
        let moved = |content: &String| old.iter().any(|(path, own)| own == content && !new.contains_key(path));
        changes.files.extend(unlisted.map(|(path, content)| ChangedFile {
            filename: path.clone(),
            status: if moved(content) { "renamed" } else { "modified" }.into(),
            ..ChangedFile::default()
        }));
        changes.truncated = false;
        for file in changes.files.iter_mut().filter(|file| file.lacks_its_patch()).take(MOST_FETCHED) {
            let before = self.text(repository, old.get(file.previous_filename.as_ref().unwrap_or(&file.filename)))?;
            let after = self.text(repository, new.get(&file.filename))?;
            let patch = diffy::create_patch(&before, &after).to_string();
            file.patch = Some(patch.find("\n@@").map_or("", |header| &patch[header + 1..]).to_owned());
        }
        Ok(())
    }

    fn tree(&mut self, repository: &Repository, commit: &str) -> Result<Tree, ApiError> {
        #[derive(Deserialize)]
        struct Item {
            path: String,
            sha: String,
            #[serde(rename = "type")]
            kind: String,
        }
        #[derive(Deserialize)]
        struct Listed {
            tree: Vec<Item>,
            truncated: bool,
        }
        let listed: Listed =
            self.client.get(&format!("/repos/{repository}/git/trees/{}?recursive=1", encoded(commit)))?;
        if listed.truncated {
            return Err(ApiError::Other("the commit has more files than GitHub lists".into()));
        }
        Ok(listed.tree.into_iter().filter(|item| item.kind == "blob").map(|item| (item.path, item.sha)).collect())
    }

    /// Empty for a file that the commit lacks.
    fn text(&mut self, repository: &Repository, id: Option<&String>) -> Result<String, ApiError> {
        #[derive(Deserialize)]
        struct Blob {
            content: String,
        }
        let Some(id) = id else { return Ok(String::new()) };
        let blob: Blob = self.client.get(&format!("/repos/{repository}/git/blobs/{}", encoded(id)))?;
        let bytes = STANDARD.decode(blob.content.replace('\n', ""));
        let bytes = bytes.map_err(|_| ApiError::Uncertain("a file is not in Base64".into()))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(crate) fn changes_of(&mut self, repository: &Repository, pull_request: u64) -> Result<Changes, ApiError> {
        let files = self.client.list(&format!("/repos/{repository}/pulls/{pull_request}/files"), "")?;
        Ok(Changes { truncated: files.len() >= MOST_OF_A_PULL_REQUEST, files })
    }

    pub fn changed_files(&mut self, repository: &Repository, pull_request: u64) -> Result<Vec<String>, ApiError> {
        Ok(self.changes_of(repository, pull_request)?.paths().collect())
    }
}
