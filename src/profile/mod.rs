//! What we know of IMITATOR, as data: `imitator.yaml`, with a repository's `.imigate/` laid over it.
//!
//! Inside imigate, options, keywords and output keep the words of the built-in profile. An [`Amendment`] says what a
//! repository has changed, and `subject` translates for each binary.

mod amendment;
mod engine;
mod file;
mod overlay;
mod setting;
#[cfg(test)]
mod tests;
mod vet;
mod wording;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

pub(crate) use amendment::{AcceptedFailure, Amendment, Entry, to_yaml};
pub(crate) use engine::Engine;
pub(crate) use file::{Field, OptionLists, PrintFormat, Printing, Remedy, Sign, Trigger};
pub(crate) use setting::{Effect, Setting};
pub(crate) use vet::{IDLE_MISTAKE, allowance, plain};
pub(crate) use wording::{Wording, places};

use crate::files;
use crate::text::{Diagnostic, Source};

/// In the working directory.
pub(crate) const FOLDER: &str = ".imigate";

static INSTALLED: OnceLock<Profile> = OnceLock::new();

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    /// The options that steer an analysis.
    pub settings: Vec<Setting>,
    pub lists: OptionLists,
    /// By the name of the treatment.
    pub printing: BTreeMap<String, Printing>,
    pub remedies: Vec<Remedy>,
    /// For a witness, the mistakes that invalid programs leave out while it fails.
    pub avoid: BTreeMap<String, Vec<String>>,
    /// For a witness, what its bug needs of a model.
    pub triggers: BTreeMap<String, Vec<Trigger>>,
    pub formats: Vec<PrintFormat>,
    /// What the repository's files say.
    pub entries: Vec<Entry>,
    result: BTreeMap<Field, String>,
    messages: BTreeMap<Sign, Vec<String>>,
}

/// The one that was installed, or else the built-in one. Released functions take no profile, so it is that of the process.
pub(crate) fn active() -> &'static Profile {
    INSTALLED.get().unwrap_or_else(Profile::built_in)
}

/// Makes the profile of the working directory the active one. Only the first call of a process has an effect.
pub(crate) fn install() -> Result<(), Diagnostic> {
    if INSTALLED.get().is_none() {
        let profile = Profile::load(Path::new(FOLDER))?;
        INSTALLED.get_or_init(|| profile);
    }
    Ok(())
}

impl Profile {
    pub fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<Profile> = LazyLock::new(|| {
            let source = Source::new("the built-in profile", include_str!("imitator.yaml"));
            let base = Profile::default().under(&source).expect("a test reads the built-in profile");
            Profile { entries: Vec::new(), ..base }
        });
        &BUILT_IN
    }

    /// The built-in one under each YAML file of the folder, in the order of their names. The folder need not exist.
    pub fn load(folder: &Path) -> Result<Self, Diagnostic> {
        let unreadable = |error| Diagnostic::new(format!("cannot read the folder {}: {error}", folder.display()));
        let listing = match std::fs::read_dir(folder) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Self::built_in().clone()),
            listing => listing.map_err(unreadable)?,
        };
        let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
        paths.sort();
        paths.iter().filter(|path| is_yaml(path)).try_fold(Self::built_in().clone(), |profile, path| {
            // A stranger's link could show a file of the runner in an error, and a pipe would never end.
            if !path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
                return Err(Diagnostic::new(format!("{} is not a plain file", path.display())));
            }
            profile.under(&files::read(path)?)
        })
    }

    /// The JSON Schema of its files.
    #[cfg(test)]
    fn schema() -> String {
        serde_json::to_string_pretty(&schemars::schema_for!(file::File)).unwrap_or_default() + "\n"
    }

    pub fn amendments(&self) -> impl Iterator<Item = &Amendment> {
        self.entries.iter().map(|entry| &entry.amendment)
    }

    /// How a result file names the field.
    pub fn field(&self, field: Field) -> &str {
        self.result.get(&field).map_or("", String::as_str)
    }

    /// The first message of this kind that the text holds.
    pub fn sign(&self, sign: Sign, text: &str) -> Option<&str> {
        self.messages.get(&sign)?.iter().map(String::as_str).find(|message| text.contains(message))
    }

    pub fn shows(&self, sign: Sign, text: &str) -> bool {
        self.sign(sign, text).is_some()
    }
}

/// Editors leave hidden copies beside a file.
fn is_yaml(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    !name.starts_with('.') && (name.ends_with(".yaml") || name.ends_with(".yml"))
}
