//! Which commits are played.

use std::io::Cursor;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use crate::shared::{Result, git, git_text};

const OCAML: [&str; 4] = ["*.ml", "*.mli", "*.mll", "*.mly"];

pub struct Commit {
    pub hash: String,
    /// The first one.
    pub parent: String,
    pub subject: String,
}

impl Commit {
    pub fn short(&self) -> &str {
        self.hash.get(..8).unwrap_or(&self.hash)
    }

    /// From its hash, so that it is the same in whatever range the commit is played.
    pub fn seed(&self) -> u64 {
        u64::from_str_radix(self.short(), 16).unwrap_or_default()
    }

    pub fn diff(&self, clone: &Path) -> Result<Vec<u8>> {
        // Unlike `git diff`, this heeds none of the user's settings.
        git(clone, &["diff-tree", "--patch", "--find-renames", &self.parent, &self.hash])
    }

    /// Writes a folder of the commit below `checkout`, and says where. Its top folder comes whole, for the suite's list.
    pub fn unpack(&self, clone: &Path, folder: &Path, checkout: &Path) -> Result<PathBuf> {
        let top = folder.iter().next().unwrap_or_default();
        if !checkout.join(top).exists() {
            let archive = git(clone, &["archive", "--format=zip", "-0", &format!("{}:{}", self.hash, top.display())])?;
            zip::ZipArchive::new(Cursor::new(archive))?.extract(checkout.join(top))?;
        }
        Ok(checkout.join(folder))
    }

    /// From a line of the log. `None` for a commit with no parent.
    fn read(line: &str) -> Option<Self> {
        let (hashes, subject) = line.split_once('\t').unwrap_or((line, ""));
        let mut hashes = hashes.split_whitespace().map(str::to_owned);
        Some(Self { hash: hashes.next()?, parent: hashes.next()?, subject: subject.to_owned() })
    }
}

/// In the order given, each range from its oldest commit on, and each commit once.
pub fn select(clone: &Path, revisions: &[String], last: Option<NonZeroUsize>) -> Result<Vec<Commit>> {
    let mut commits: Vec<Commit> = Vec::new();
    for revision in revisions {
        let alone = last.is_none() && !revision.contains("..");
        let range = if alone { format!("{revision}^!") } else { revision.clone() };
        let count = last.map(|count| format!("--max-count={count}"));
        let mut arguments = vec!["log", "--first-parent", "--reverse", "--no-show-signature", "--format=%H %P%x09%s"];
        arguments.extend(count.as_deref().into_iter().chain(["--end-of-options", &range, "--"]).chain(OCAML));
        let found: Vec<Commit> = git_text(clone, &arguments)?.lines().filter_map(Commit::read).collect();
        if found.is_empty() {
            return Err(format!("`{revision}` has no commit that changes OCaml code").into());
        }
        for commit in found {
            if commits.iter().all(|known| known.hash != commit.hash) {
                commits.push(commit);
            }
        }
    }
    Ok(commits)
}
