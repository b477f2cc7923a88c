//! The source folder: planting a fault in it, building it, and putting it back.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use object::{Object, ObjectSection};

use crate::Arguments;
use crate::draw::Fault;
use crate::shared::{BINARY, Interruption, Result, digest, keep_binary, shell};

const DIFF: &str = "fault.diff";
/// The path and the sound text of the file that holds a fault now. If we are killed, the next start restores it.
const BACKUP: &str = ".imigate-planted.json";

/// The folder of a fault in the cache.
pub struct Planted(pub PathBuf);

impl Planted {
    pub fn binary(&self) -> PathBuf {
        self.0.join(BINARY)
    }

    pub fn diff(&self) -> PathBuf {
        self.0.join(DIFF)
    }
}

pub struct Tree<'a> {
    arguments: &'a Arguments,
    interruption: &'a Interruption,
    /// The part of the cache that belongs to this sound binary.
    cache: PathBuf,
    built_a_fault: bool,
}

/// Of the code and the data alone, since a linker may stamp each build.
fn fingerprint(binary: &Path) -> Result<String> {
    let bytes = fs::read(binary).map_err(|error| format!("cannot read {}: {error}", binary.display()))?;
    let parsed = object::File::parse(&*bytes)?;
    let sections = [".text", ".data"].into_iter().filter_map(|name| parsed.section_by_name(name)?.data().ok());
    Ok(digest(sections.collect::<Vec<_>>().concat()))
}

impl<'a> Tree<'a> {
    pub fn open(arguments: &'a Arguments, interruption: &'a Interruption) -> Result<Self> {
        let mut tree = Self { arguments, interruption, cache: PathBuf::new(), built_a_fault: false };
        tree.restore()?;
        let build = tree.rebuild()?;
        if !build.status.success() {
            return Err(format!("the sound source does not build: {}", String::from_utf8_lossy(&build.stderr)).into());
        }
        tree.cache = std::path::absolute(arguments.cache.join(fingerprint(&tree.built())?))?;
        if !tree.sound().exists() {
            keep_binary(&tree.built(), &tree.cache)?;
        }
        if let Some(suite) = &arguments.suite
            && tree.suite_fails(suite, &Planted(tree.cache.clone()))?
        {
            return Err("the suite fails on the sound build, so it cannot tell a fault".into());
        }
        Ok(tree)
    }

    pub fn sound(&self) -> PathBuf {
        self.cache.join(BINARY)
    }

    fn built(&self) -> PathBuf {
        self.arguments.source.join(&self.arguments.binary)
    }

    fn rebuild(&self) -> Result<Output> {
        let run = shell(&self.arguments.rebuild, &self.arguments.source).output();
        Ok(run.map_err(|error| format!("cannot build in {}: {error}", self.arguments.source.display()))?)
    }

    fn restore(&self) -> Result<()> {
        let backup = self.arguments.source.join(BACKUP);
        if backup.exists() {
            let (path, text): (String, String) = serde_json::from_str(&fs::read_to_string(&backup)?)?;
            fs::write(self.arguments.source.join(path), text)?;
            fs::remove_file(backup)?;
        }
        Ok(())
    }

    /// `None` if the fault does not compile, or leaves the binary as it was.
    pub fn plant(&mut self, fault: &Fault) -> Result<Option<Planted>> {
        let (source, diff) = (&self.arguments.source, fault.diff());
        let planted = Planted(self.cache.join(digest(&diff)));
        // The diff is written last, and so marks a fault that has been tried.
        if !planted.diff().exists() {
            imigate::files::write(&source.join(BACKUP), &serde_json::to_string(&(&fault.path, &fault.sound_text))?)?;
            self.built_a_fault = true;
            fs::write(source.join(&fault.path), fault.faulty_text())?;
            let compiles = self.rebuild()?.status.success();
            self.restore()?;
            self.interruption.check()?;
            if compiles && fingerprint(&self.built())? != fingerprint(&self.sound())? {
                keep_binary(&self.built(), &planted.0)?;
            }
            imigate::files::write(&planted.diff(), &diff)?;
        }
        Ok(planted.binary().exists().then_some(planted))
    }

    pub fn suite_fails(&self, suite: &str, planted: &Planted) -> Result<bool> {
        let result = planted.0.join(format!("suite-{}", digest(suite)));
        if !result.exists() {
            let passes =
                shell(suite, &self.arguments.source).env("IMITATOR", planted.binary()).output()?.status.success();
            self.interruption.check()?;
            imigate::files::write(&result, if passes { "passes" } else { "fails" })?;
        }
        Ok(fs::read_to_string(result)? == "fails")
    }
}

impl Drop for Tree<'_> {
    /// Leaves the sound source, and the binary that belongs to it.
    fn drop(&mut self) {
        if let Err(error) = self.restore().and_then(|()| self.built_a_fault.then(|| self.rebuild()).transpose()) {
            eprintln!("cannot restore the source: {error}");
        }
    }
}
