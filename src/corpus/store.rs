//! Reading and writing folders of witnesses.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::{Manifest, Witness};
use crate::check::Case;
use crate::files::{self, WriteError};
use crate::format::Header;
use crate::text::{Diagnostic, Source, decode, from_yaml};

pub(super) const MANIFEST: &str = "witness.yaml";
/// Bounds the walk, also through a cycle of links.
const DEEPEST_FOLDER: usize = 4;

static SHIPPED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/corpus");

#[derive(Clone, Debug)]
pub struct Entry {
    /// What reports call it.
    pub name: String,
    /// `None` if it is not on disk.
    pub folder: Option<PathBuf>,
    /// A damaged witness stays in the corpus with its error, so that it fails on its own.
    pub content: Result<(Witness, Case), Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub struct Corpus {
    pub entries: Vec<Entry>,
}

impl Entry {
    pub fn new(name: String, witness: Witness) -> Self {
        Self { content: witness.case(&name).map(|case| (witness, case)), name, folder: None }
    }

    pub fn witness(&self) -> Option<&Witness> {
        self.content.as_ref().ok().map(|(witness, _)| witness)
    }

    /// `read` gives `None` for a file that is not there.
    fn read(name: String, shown: &str, read: impl Fn(&str) -> Option<Result<Source, Diagnostic>>) -> Self {
        let content = || {
            let source =
                read(MANIFEST).ok_or_else(|| Diagnostic::new(format!("{shown}: `{MANIFEST}` is missing")))??;
            from_yaml::<Header>(&source)?;
            let manifest: Manifest = from_yaml(&source)?;
            let mut witness = Witness { files: BTreeMap::new(), manifest };
            // The first round may bring a file that names more.
            for _ in 0..2 {
                for file in witness.file_names() {
                    if let Some(source) = (!witness.files.contains_key(&file)).then(|| read(&file)).flatten() {
                        witness.files.insert(file, source?.text);
                    }
                }
            }
            witness.case(shown).map(|case| (witness, case))
        };
        Self { content: content(), name, folder: None }
    }
}

impl Corpus {
    /// The corpus that is compiled into imigate.
    pub fn shipped() -> Self {
        Self::built_in().clone()
    }

    /// The same, read once.
    pub(crate) fn built_in() -> &'static Self {
        static CORPUS: LazyLock<Corpus> = LazyLock::new(Corpus::read_shipped);
        &CORPUS
    }

    fn read_shipped() -> Self {
        fn walk(folder: &Dir<'_>, entries: &mut Vec<Entry>) {
            let name = folder.path().display().to_string();
            let read = |file: &str| {
                folder
                    .get_file(folder.path().join(file))
                    .map(|found| Ok(Source::new(format!("{name}/{file}"), decode(found.contents()))))
            };
            entries.extend(read(MANIFEST).map(|_| Entry::read(name.clone(), &name, read)));
            folder.dirs().for_each(|inner| walk(inner, entries));
        }
        let mut entries = Vec::new();
        walk(&SHIPPED, &mut entries);
        Self { entries }
    }

    /// Every witness in the folder or below it.
    pub fn load(root: &Path) -> Result<Self, Diagnostic> {
        let mut corpus = Self::default();
        corpus
            .walk(root, root, 0)
            .map_err(|error| Diagnostic::new(format!("cannot read the witnesses in {}: {error}", root.display())))?;
        Ok(corpus)
    }

    fn walk(&mut self, root: &Path, folder: &Path, depth: usize) -> std::io::Result<()> {
        let mut children: Vec<PathBuf> =
            fs::read_dir(folder)?.map(|child| child.map(|child| child.path())).collect::<Result<_, _>>()?;
        // Hidden entries include what another process is still writing.
        children.retain(|child| !child.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
        children.sort();
        if children.iter().any(|child| child.ends_with(MANIFEST) || depth > 0 && child.ends_with("model.imi")) {
            let name = folder.strip_prefix(root).ok().filter(|_| depth > 0).unwrap_or(folder).display().to_string();
            let read = |file: &str| {
                Some(folder.join(file)).filter(|path| children.contains(path)).map(|path| files::read(&path))
            };
            self.entries.push(Entry {
                folder: Some(folder.to_owned()),
                ..Entry::read(name, &folder.display().to_string(), read)
            });
        }
        children
            .iter()
            .filter(|child| child.is_dir() && depth < DEEPEST_FOLDER)
            .try_for_each(|child| self.walk(root, child, depth + 1))
    }

    /// Whether the folder holds a witness and nothing else, so that replacing it loses no other file.
    pub fn is_only_a_witness(folder: &Path) -> bool {
        let Some(witness) = Self::load(folder).ok().and_then(|corpus| corpus.entries.into_iter().next()?.content.ok())
        else {
            return false;
        };
        let own = |child: fs::DirEntry| {
            child.file_name().to_str().is_some_and(|name| {
                name == MANIFEST
                    || witness.0.files.contains_key(name)
                    || name.starts_with("variant-") && Self::is_only_a_witness(&child.path())
            })
        };
        folder.join(MANIFEST).is_file()
            && fs::read_dir(folder).is_ok_and(|mut children| children.all(|child| child.is_ok_and(own)))
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &Witness> {
        self.entries.iter().filter_map(Entry::witness)
    }
}

pub(super) fn save_manifest(folder: &Path, manifest: &Manifest) -> Result<(), WriteError> {
    let path = folder.join(MANIFEST);
    files::write(&path, &serde_yaml::to_string(manifest).map_err(std::io::Error::other).map_err(files::writing(&path))?)
}

/// Writes a folder in one step: the first witness in it, and the others in `variant-N` below it.
pub fn save(folder: &Path, witnesses: &[Witness]) -> Result<(), WriteError> {
    files::write_folder(folder, |staged| {
        for (number, witness) in witnesses.iter().enumerate() {
            let own = if number == 0 { staged.to_owned() } else { staged.join(format!("variant-{number}")) };
            for name in witness.file_names() {
                witness.files.get(&name).map_or(Ok(()), |text| files::write(&own.join(&name), text))?;
            }
            save_manifest(&own, &witness.manifest)?;
        }
        Ok(())
    })
}
