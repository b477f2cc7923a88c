//! A maintainer's changes to a corpus.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::store::{save, save_manifest};
use super::{Corpus, Entry, Manifest, Status, Witness};
use crate::files::{self, WriteError};
use crate::text::{Diagnostic, unknown};
use crate::triage::{Cause, CauseId, Lineage};

#[derive(Debug, thiserror::Error)]
pub enum ManageError {
    #[error(transparent)]
    Input(#[from] Diagnostic),
    #[error(transparent)]
    Write(#[from] WriteError),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Added {
    New(PathBuf),
    /// The corpus already has this very witness, under this name.
    Present(String),
}

/// A corpus that no other editor can change meanwhile. Readers need no lock, since each write is one step.
pub struct Editor {
    root: PathBuf,
    corpus: Corpus,
    digests: Vec<Option<CauseId>>,
    _lock: File,
}

impl Editor {
    pub fn open(root: &Path) -> Result<Self, ManageError> {
        let lock = File::open(root)
            .map_err(|error| Diagnostic::new(format!("cannot open the corpus {}: {error}", root.display())))?;
        lock.lock().map_err(files::writing(root))?;
        let corpus = Corpus::load(root)?;
        let digests = corpus.entries.iter().map(|entry| entry.witness().map(Witness::digest)).collect();
        Ok(Self { root: root.to_owned(), corpus, digests, _lock: lock })
    }

    pub fn create(root: &Path) -> Result<Self, ManageError> {
        fs::create_dir_all(root).map_err(files::writing(root))?;
        Self::open(root)
    }

    /// Adds all of the witnesses, each with its name if it has one, or none. A corpus that is not there yet appears whole,
    /// since a part of one would take the place of the shipped corpus. `adjust` sees the corpus as it was.
    pub(crate) fn add_all(
        root: &Path,
        witnesses: &[(Witness, Option<&str>)],
        adjust: &dyn Fn(&Self, &mut Witness),
    ) -> Result<Vec<Added>, ManageError> {
        if !root.exists() {
            let staged = files::stage(root)?;
            let added = Self::open(staged.path())?.add_or_undo(witnesses, adjust)?;
            // Otherwise another editor has made it meanwhile.
            if fs::rename(staged.path(), root).is_ok() {
                let moved = |added| match added {
                    Added::New(folder) => Added::New(root.join(folder.file_name().unwrap_or_default())),
                    present => present,
                };
                return Ok(added.into_iter().map(moved).collect());
            }
        }
        Self::open(root)?.add_or_undo(witnesses, adjust)
    }

    fn add_or_undo(
        mut self,
        witnesses: &[(Witness, Option<&str>)],
        adjust: &dyn Fn(&Self, &mut Witness),
    ) -> Result<Vec<Added>, ManageError> {
        let (mut witnesses, before) = (witnesses.to_vec(), self.corpus.entries.len());
        witnesses.iter_mut().for_each(|(witness, _)| adjust(&self, witness));
        let added: Result<_, _> = witnesses.into_iter().map(|(witness, name)| self.add(witness, name)).collect();
        if added.is_err() {
            // The first error is the one to report, and this needs no room on the disk.
            self.corpus
                .entries
                .iter()
                .skip(before)
                .flat_map(|entry| &entry.folder)
                .for_each(|new| _ = fs::remove_dir_all(new));
        }
        added
    }

    /// The open cause that a witness belongs to by its signature, if there is one.
    pub fn recognise(&self, witness: &Witness) -> Option<CauseId> {
        let open = self.corpus.witnesses().map(|known| &known.manifest).filter(|known| known.status == Status::Open);
        let causes: Vec<Cause> = open
            .map(|known| Cause {
                id: known.cause.clone(),
                signature: known.signature.clone(),
                alive: Some(Lineage::Unknown),
            })
            .collect();
        Cause::best(&causes, &witness.manifest.signature, Lineage::Unknown).map(|cause| cause.id.clone())
    }

    /// Adds a witness in a folder of its own. It never replaces one.
    pub fn add(&mut self, witness: Witness, name: Option<&str>) -> Result<Added, ManageError> {
        let (mut witness, digest) = (witness.clone().without_original(), Some(witness.digest()));
        if let Some((present, _)) = self.corpus.entries.iter().zip(&self.digests).find(|(_, known)| **known == digest) {
            return Ok(Added::Present(present.name.clone()));
        }
        let cause = &witness.manifest.cause;
        if let Some(sibling) = self
            .corpus
            .witnesses()
            .map(|known| &known.manifest)
            .find(|known| known.cause == *cause || known.aliases.contains(cause))
        {
            (witness.manifest.cause, witness.manifest.muted) = (sibling.cause.clone(), sibling.muted.clone());
        }
        let analysis = witness
            .manifest
            .title
            .split(|c: char| !c.is_ascii_alphanumeric())
            .next()
            .unwrap_or_default()
            .to_lowercase();
        let stem = name.map_or_else(|| format!("{analysis}-{}", witness.manifest.cause.short()), str::to_owned);
        if stem.is_empty() || stem.starts_with('.') || stem.contains('/') {
            return Err(Diagnostic::new(format!("`{stem}` cannot be the name of a witness")).into());
        }
        let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        let name = names.find(|name| !self.root.join(name).exists()).unwrap_or(stem.clone());
        let folder = self.root.join(&name);
        save(&folder, std::slice::from_ref(&witness))?;
        self.corpus.entries.push(Entry { folder: Some(folder.clone()), ..Entry::new(name, witness) });
        self.digests.push(digest);
        Ok(Added::New(folder))
    }

    /// The cause that a witness's name or folder, or the start of an identity, stands for.
    pub fn resolve(&self, key: &str) -> Result<CauseId, Diagnostic> {
        let named =
            |entry: &&Entry| entry.name == key.trim_end_matches('/') || entry.folder.as_deref() == Some(Path::new(key));
        if let Some(entry) = self.corpus.entries.iter().find(named) {
            return entry
                .content
                .as_ref()
                .map(|(witness, _)| witness.manifest.cause.clone())
                .map_err(Diagnostic::clone);
        }
        let matches = |manifest: &&Manifest| {
            !key.is_empty() && manifest.aliases.iter().chain([&manifest.cause]).any(|id| id.as_str().starts_with(key))
        };
        let mut causes: BTreeSet<&CauseId> = self
            .corpus
            .witnesses()
            .map(|witness| &witness.manifest)
            .filter(matches)
            .map(|manifest| &manifest.cause)
            .collect();
        match (causes.pop_first(), causes.len()) {
            (Some(cause), 0) => Ok(cause.clone()),
            (Some(_), _) => Err(Diagnostic::new(format!("`{key}` starts the identities of several causes"))),
            (None, _) => Err(Diagnostic::new(unknown(
                "witness or cause",
                key,
                self.corpus.entries.iter().map(|entry| entry.name.as_str()),
            ))),
        }
    }

    /// Changes every witness of a cause, and gives their names.
    pub fn change(&mut self, cause: &CauseId, change: impl Fn(&mut Manifest)) -> Result<Vec<String>, WriteError> {
        let mut changed = Vec::new();
        for entry in &mut self.corpus.entries {
            if let (Ok((witness, _)), Some(folder)) = (&mut entry.content, &entry.folder)
                && witness.manifest.cause == *cause
            {
                change(&mut witness.manifest);
                save_manifest(folder, &witness.manifest)?;
                changed.push(entry.name.clone());
            }
        }
        Ok(changed)
    }

    /// Makes the witnesses of `gone` those of `kept`. The old identity still finds its issue.
    pub fn merge(&mut self, kept: &CauseId, gone: &CauseId) -> Result<Vec<String>, ManageError> {
        if kept == gone {
            return Err(Diagnostic::new("these are already one cause").into());
        }
        Ok(self.change(gone, |manifest| {
            manifest.aliases.push(gone.clone());
            manifest.cause = kept.clone();
        })?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn witnesses_are_added_all_or_none() {
        let (folder, shipped) = (tempfile::tempdir().unwrap(), Corpus::shipped());
        let root = folder.path().join("corpus");
        let add = |names: &[&'static str]| {
            let named: Vec<_> = shipped.witnesses().cloned().zip(names.iter().copied().map(Some)).collect();
            Editor::add_all(&root, &named, &|_, _| {})
        };
        let too_long = "x".repeat(300).leak();
        assert!(matches!(add(&["first", too_long]), Err(ManageError::Write(_))));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        assert_eq!(add(&["first"]).unwrap(), [Added::New(root.join("first"))]);
        assert!(add(&["first", "second", too_long]).is_err());
        assert_eq!(fs::read_dir(&root).unwrap().count(), 1);
    }
}
