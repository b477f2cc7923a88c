//! The files that the inputs name. Artifacts unpack with the folders that they were packed with, and without run bits.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::cli::exit::{Outcome, Problem};
use crate::files;
use crate::report::read_run;
use crate::subject::anyone_can_run;

const RECORD: &str = "report.json";

/// The paths that the lines of an input match.
fn matches(name: &str, patterns: &str) -> Outcome<BTreeSet<PathBuf>> {
    let mut paths = BTreeSet::new();
    for pattern in patterns.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if Path::new(pattern).exists() {
            paths.insert(pattern.into());
        } else {
            let found =
                glob::glob(pattern).map_err(|error| Problem::bad_input(format!("the input `{name}`: {error}")))?;
            paths.extend(found.flatten());
        }
    }
    Ok(paths)
}

/// The patterns for a file that came out of IMITATOR's own artifact, which holds it in `bin`.
fn within_bin(patterns: &str) -> String {
    let deeper = |line: &str| {
        let (folder, file) = line.trim().rsplit_once('/').unwrap_or((".", line.trim()));
        format!("{folder}/bin/{file}\n")
    };
    patterns.lines().filter(|line| !line.trim().is_empty()).map(deeper).collect()
}

/// Says what is there instead.
pub fn no_match(what: &str, pattern: &str) -> String {
    let folder = Path::new(pattern).parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names: BTreeSet<String> = entries.map(|entry| format!("`{}`", entry.file_name().display())).collect();
    let content = match names.into_iter().take(8).collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => "is missing or empty".to_owned(),
        names => format!("holds {names}"),
    };
    format!("no {what} matches `{pattern}`: the folder `{}` {content}", folder.display())
}

/// The folders of finished runs. One that is damaged is left out, so that it does not take the others with it.
pub fn runs(patterns: &str, warnings: &mut Vec<String>) -> Outcome<Vec<PathBuf>> {
    // A lone artifact is unpacked without a folder of its own, so `runs/*` then matches the record itself.
    let folder = |path: PathBuf| match path.parent() {
        Some(parent) if path.ends_with(RECORD) => Path::new(".").join(parent),
        _ => Path::new(".").join(path),
    };
    let folders: BTreeSet<PathBuf> = matches("runs", patterns)?.into_iter().map(folder).collect();
    let (mut whole, mut damaged) = (Vec::new(), Vec::new());
    for folder in folders.into_iter().filter(|folder| folder.join(RECORD).is_file()) {
        match read_run(&folder) {
            Ok(_) => whole.push(folder),
            Err(error) => damaged.push(error),
        }
    }
    if whole.is_empty() {
        let nothing = || Problem::untested(format!("no finished run matches `{patterns}`"));
        return Err(damaged.into_iter().next().map_or_else(nothing, Problem::from));
    }
    warnings.extend(damaged.iter().map(|error| format!("a damaged run is left out: {error}")));
    Ok(whole)
}

/// Keeps copies of binaries for as long as it lives. Any user can run them, and no other can change them.
#[derive(Default)]
pub struct Binaries(Vec<TempDir>);

impl Binaries {
    /// The one file that the input matches, or a copy of it that can be run.
    pub fn find(&mut self, name: &str, patterns: &str) -> Outcome<Option<PathBuf>> {
        let files = |patterns: &str| -> Outcome<Vec<PathBuf>> {
            Ok(matches(name, patterns)?.into_iter().filter(|path| path.is_file()).collect())
        };
        let found = Some(files(patterns)?).filter(|found| !found.is_empty());
        match &found.map_or_else(|| files(&within_bin(patterns)), Ok)?[..] {
            [] => Ok(None),
            [only] if anyone_can_run(only) => Ok(Some(only.clone())),
            [only] => {
                let unreadable = |error| Problem::untested(format!("cannot read {}: {error}", only.display()));
                self.keep(name, &fs::read(only).map_err(unreadable)?).map(Some)
            }
            several => Err(Problem::bad_input(format!(
                "the input `{name}` matches several files: {}",
                several.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ")
            ))),
        }
    }

    pub fn keep(&mut self, name: &str, content: &[u8]) -> Outcome<PathBuf> {
        let parent = Some(std::env::temp_dir()).filter(|parent| anyone_can_run(parent)).unwrap_or("/tmp".into());
        let folder = self.0.push_mut(tempfile::tempdir_in(&parent).map_err(files::writing(&parent))?).path();
        let (copy, open) = (folder.join(name), |path| fs::set_permissions(path, PermissionsExt::from_mode(0o755)));
        fs::write(&copy, content)
            .and_then(|()| open(folder))
            .and_then(|()| open(&copy))
            .map_err(files::writing(&copy))?;
        Ok(copy.clone())
    }
}
