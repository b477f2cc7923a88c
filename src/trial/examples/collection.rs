//! The models of some folders, each with a question, read into memory.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::pairing::{Pair, pairs};
use super::suite;
use crate::files;
use crate::subject::Job;
use crate::text::{Diagnostic, Source};
use crate::trial::written::gather;

const SUITE_LIST: &str = "regression_tests_data.py";
/// Where the files of that list lie, as seen from it.
const SUITE_FOLDERS: [&str; 2] = ["testcases", ""];
/// The list may lie this many folders above the one that is named.
const LEVELS_ABOVE: usize = 2;
/// A larger model takes longer to read than the search waits for an answer.
const LARGEST_FILE: u64 = 256 << 10;
const MOST_BYTES: usize = 32 << 20;
const MOST_ENTRIES: usize = 100_000;

/// One model with one question.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// The path of the model, below its folder as that was named.
    pub name: String,
    /// The full paths of all files that it reads.
    pub paths: Vec<PathBuf>,
    pub job: Job,
}

#[derive(Debug, Default)]
pub(crate) struct Collection {
    pub samples: Vec<Sample>,
    /// The pairs whose files are too large, or cannot be read.
    pub unread: usize,
}

/// As they were named, and in full.
struct Folders<'a>(Vec<(&'a Path, PathBuf)>);

/// The error for the first folder that cannot be opened.
pub(crate) fn check_folders(named: &[PathBuf]) -> Result<(), Diagnostic> {
    Folders::open(named).map(drop)
}

impl<'a> Folders<'a> {
    fn open(named: &'a [PathBuf]) -> Result<Self, Diagnostic> {
        let open = |folder: &'a PathBuf| match fs::read_dir(folder).and_then(|_| folder.canonicalize()) {
            Ok(full) => Ok((folder.as_path(), full)),
            Err(error) => {
                Err(Diagnostic::new(format!("cannot read the folder of examples {}: {error}", folder.display())))
            }
        };
        named.iter().map(open).collect::<Result<_, _>>().map(Self)
    }

    /// The folders may come from a stranger's pull request, and a witness shows its files. So nothing else is read.
    fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        let inside = |full: &PathBuf| full.is_file() && self.0.iter().any(|(_, folder)| full.starts_with(folder));
        let full = path.canonicalize().ok().filter(inside);
        files::read_up_to(&full.ok_or_else(|| Diagnostic::new("it is not among the examples"))?, LARGEST_FILE)
    }

    fn name(&self, path: &Path) -> String {
        let named = self.0.iter().find_map(|(named, full)| Some(named.join(path.strip_prefix(full).ok()?)));
        named.as_deref().unwrap_or(path).display().to_string()
    }

    /// It follows no link, and enters no hidden folder.
    fn files(&self) -> BTreeSet<PathBuf> {
        let (mut found, mut entries) = (BTreeSet::new(), 0);
        let mut waiting: Vec<PathBuf> = self.0.iter().map(|(_, full)| full.clone()).collect();
        while let Some(folder) = waiting.pop().filter(|_| entries < MOST_ENTRIES) {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                entries += 1;
                match entry.file_type() {
                    _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                    Ok(kind) if kind.is_dir() => waiting.push(entry.path()),
                    Ok(kind) if kind.is_file() => drop(found.insert(entry.path())),
                    _ => {}
                }
            }
        }
        found
    }

    /// The tests of the suite whose files are all among those that were found.
    fn listed(&self, found: &BTreeSet<PathBuf>) -> Vec<Pair> {
        let above = self.0.iter().flat_map(|(_, full)| full.ancestors().take(1 + LEVELS_ABOVE));
        let within = found.iter().filter(|path| path.ends_with(SUITE_LIST)).cloned();
        let lists: BTreeSet<PathBuf> = above.map(|folder| folder.join(SUITE_LIST)).chain(within).collect();
        let mut listed = Vec::new();
        for list in lists.iter().filter(|list| list.symlink_metadata().is_ok_and(|about| about.is_file())) {
            let locate = |name: &String| {
                SUITE_FOLDERS.iter().find_map(|folder| found.get(&list.with_file_name(folder).join(name)))
            };
            for entry in files::read(list).map(|source| suite::entries(&source.text)).unwrap_or_default() {
                match entry.files.iter().map(locate).collect::<Option<Vec<_>>>().as_deref() {
                    Some([model]) => listed.push(Pair::new(model, None, &entry.options)),
                    Some([model, property]) => listed.push(Pair::new(model, Some(property), &entry.options)),
                    _ => {}
                }
            }
        }
        listed
    }

    fn sample(&self, pair: &Pair) -> Result<Sample, Diagnostic> {
        let paths = std::cell::RefCell::new(Vec::new());
        let read = |path: &Path| self.read(path).inspect(|source| paths.borrow_mut().push(source.name.clone().into()));
        let (model, property) = (read(&pair.model)?, pair.property.as_deref().map(read).transpose()?);
        let job = gather(&model, property.as_ref(), &pair.options, &read)?;
        Ok(Sample { name: self.name(&pair.model), paths: paths.into_inner(), job })
    }
}

impl Sample {
    pub fn bytes(&self) -> usize {
        [&self.job.model].into_iter().chain(&self.job.property).chain(self.job.included.values()).map(String::len).sum()
    }
}

impl Collection {
    /// Only a folder that cannot be opened is an error.
    pub fn read(named: &[PathBuf]) -> Result<Self, Diagnostic> {
        let folders = Folders::open(named)?;
        let found = folders.files();
        let [models, properties] = ["imi", "imiprop"].map(|ending| {
            found.iter().filter(|path| path.extension().is_some_and(|own| own == ending)).cloned().collect::<Vec<_>>()
        });
        let (mut collection, mut bytes) = (Self::default(), 0);
        for pair in pairs(&models, &properties, folders.listed(&found)) {
            match (bytes < MOST_BYTES).then(|| folders.sample(&pair)) {
                Some(Ok(sample)) => {
                    bytes += sample.bytes();
                    collection.samples.push(sample);
                }
                _ => collection.unread += 1,
            }
        }
        Ok(collection)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| files::write(&folder.path().join(name), text).unwrap());
        folder
    }

    #[test]
    fn the_list_beside_the_folder_pairs_files_whose_names_do_not_match() {
        let list = "[{'input_files': ['a/door.imi', 'shared/safe.imiprop'], 'options': '-merge none'},
                     {'input_files': ['missing.imi']}]";
        let root = folder(&[
            ("tests/regression_tests_data.py", list),
            ("tests/testcases/a/door.imi", "the door\r\n"),
            ("tests/testcases/shared/safe.imiprop", "is safe"),
        ]);
        let Collection { samples, unread } = Collection::read(&[root.path().join("tests/testcases")]).unwrap();
        let [Sample { name, job, paths }] = &samples[..] else { panic!("{samples:?}") };
        assert!(name.ends_with("tests/testcases/a/door.imi") && paths.len() == 2 && unread == 0);
        assert_eq!((job.model.as_str(), job.property.as_deref()), ("the door\n", Some("is safe")));
        assert_eq!(job.options.to_string(), "-merge none");
    }

    #[test]
    fn nothing_outside_the_folders_is_read() {
        let model = "#include \"../private.imi\"; #include \"link.imi\"; #include \"part.txt\";";
        let root = folder(&[("private.imi", "private"), ("in/door.imi", model), ("in/part.txt", "part")]);
        std::os::unix::fs::symlink("../private.imi", root.path().join("in/link.imi")).unwrap();
        let samples = Collection::read(&[root.path().join("in")]).unwrap().samples;
        assert_eq!(samples.len(), 1);
        assert_eq!(samples[0].job.included.values().collect::<Vec<_>>(), ["part"]);
    }

    #[test]
    fn a_huge_model_is_counted_and_a_missing_folder_is_an_error() {
        let root = folder(&[("huge.imi", &"x".repeat(LARGEST_FILE as usize + 1))]);
        assert_eq!(Collection::read(&[root.path().into()]).unwrap().unread, 1);
        let error = Collection::read(&[root.path().join("gone")]).unwrap_err().to_string();
        assert!(error.contains("cannot read the folder of examples"), "{error}");
    }
}
