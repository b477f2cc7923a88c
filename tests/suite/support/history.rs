//! The commits, workflow runs and artifacts of the stand-in for GitHub.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use imigate::triage::CauseId;
use serde_json::{Value, json};
use wiremock::Request;

/// What every comparison of two commits gives.
pub const PATCH: &str = "@@ -1,2 +1,2 @@\n let kept = 1\n-let bound = 2\n+let bound = 3";

#[derive(Clone, Default)]
pub struct WorkflowRun {
    pub event: String,
    pub branch: String,
    /// For a pull request, its head.
    pub commit: String,
    pub fork: bool,
}

pub struct Artifact {
    /// The id of its run.
    pub run: usize,
    pub name: String,
    pub archive: Vec<u8>,
    pub expired: bool,
}

#[derive(Default)]
pub struct History {
    pub parents: BTreeMap<String, Vec<String>>,
    /// The newest commit of each branch, and the head of each pull request by its number.
    pub tips: BTreeMap<String, String>,
    /// In the order of their ids, from 1.
    pub runs: Vec<WorkflowRun>,
    pub artifacts: Vec<Artifact>,
    /// The files that a comparison lists, in place of the one with [`PATCH`].
    pub compared: Option<Value>,
    /// The text of each file of a commit, by its path.
    pub files: BTreeMap<String, BTreeMap<String, String>>,
}

pub fn zip<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

impl History {
    /// Adds a commit to a branch, and gives the one that it follows.
    pub fn push(&mut self, branch: &str, commit: &str) -> Option<String> {
        let before = self.tips.insert(branch.into(), commit.into());
        self.parents.insert(commit.into(), before.iter().cloned().collect());
        before
    }

    /// Gives the id of the new run.
    pub fn start(&mut self, event: &str, branch: &str, commit: &str, fork: bool) -> usize {
        self.runs.push(WorkflowRun { event: event.into(), branch: branch.into(), commit: commit.into(), fork });
        self.runs.len()
    }

    pub fn upload(&mut self, run: usize, name: &str, archive: Vec<u8>) {
        assert!(!self.artifacts.iter().any(|one| one.run == run && one.name == name), "`{name}` is uploaded twice");
        self.artifacts.push(Artifact { run, name: name.into(), archive, expired: false });
    }

    pub fn archive(&self, id: &str) -> Vec<u8> {
        self.artifacts[id.parse::<usize>().unwrap() - 1].archive.clone()
    }

    fn commit(&self, sha: &str) -> Option<Value> {
        let parents: Vec<Value> = self.parents.get(sha)?.iter().map(|parent| json!({"sha": parent})).collect();
        Some(json!({"sha": sha, "parents": parents}))
    }

    fn listed(&self, id: usize, artifact: &Artifact) -> Value {
        let run = &self.runs[artifact.run - 1];
        let maker = json!({"id": artifact.run, "repository_id": 1, "head_repository_id": 1 + u8::from(run.fork), "head_branch": run.branch, "head_sha": run.commit});
        json!({"id": id, "name": artifact.name, "size_in_bytes": artifact.archive.len(), "expired": artifact.expired, "created_at": date(artifact.run), "workflow_run": maker})
    }

    /// The answer for a path below the repository's.
    pub fn get(&self, path: &[&str], request: &Request) -> Option<Value> {
        let query = |key: &str| request.url.query_pairs().find(|(name, _)| name == key).map(|(_, value)| value);
        Some(match path {
            ["branches", name] => json!({"commit": {"sha": self.tips.get(*name)?}}),
            ["pulls", number] => json!({"head": {"sha": self.tips.get(*number)?}}),
            ["commits", sha] => self.commit(sha)?,
            ["commits"] => {
                let older = |commit: &Value| self.commit(commit["parents"][0]["sha"].as_str()?);
                std::iter::successors(self.commit(&query("sha")?), older).collect()
            }
            ["compare", range] if range.split("...").all(|sha| self.parents.contains_key(sha)) => {
                let usual = json!([{"filename": "src/lib/AlgoEF.ml", "patch": PATCH}, {"filename": "logo.png"}]);
                json!({"files": self.compared.as_ref().unwrap_or(&usual)})
            }
            ["git", "trees", commit] => {
                let item = |(path, text): (&String, &String)| json!({"path": path, "type": "blob", "sha": CauseId::digest(text)});
                json!({"tree": self.files.get(*commit)?.iter().map(item).collect::<Vec<_>>(), "truncated": false})
            }
            ["git", "blobs", id] => {
                let text = self
                    .files
                    .values()
                    .flat_map(BTreeMap::values)
                    .find(|text| CauseId::digest(text).as_str() == *id)?;
                json!({"content": STANDARD.encode(text) + "\n", "encoding": "base64"})
            }
            ["actions", "runs", id] => {
                let id: usize = id.parse().ok()?;
                json!({"event": self.runs.get(id - 1)?.event, "created_at": date(id)})
            }
            ["actions", "artifacts"] => {
                let named = self
                    .artifacts
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(|(_, one)| Some(one.name.as_str().into()) == query("name"));
                json!({"artifacts": named.map(|(at, artifact)| self.listed(at + 1, artifact)).collect::<Vec<_>>()})
            }
            _ => return None,
        })
    }
}

/// Each run takes a minute.
fn date(run: usize) -> String {
    format!("2026-01-01T00:{run:02}:00Z")
}
