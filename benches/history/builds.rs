//! The binary of each commit, built once.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Arguments;
use crate::commits::Commit;
use crate::shared::{BINARY, Interruption, Result, digest, git, git_text, keep_binary, shell};

pub struct Cache {
    folder: PathBuf,
    /// The file that holds the output of a build that failed. It is named after the command, so that a better one is tried.
    failure: String,
}

impl Cache {
    /// Builds the commits and their parents, as far as that has not been tried.
    pub fn fill(arguments: &Arguments, commits: &[Commit], interruption: &Interruption) -> Result<Self> {
        let failure = format!("failed-{}.log", digest(arguments.rebuild.as_deref().unwrap_or_default()));
        let cache = Self { folder: std::path::absolute(&arguments.cache)?, failure };
        let untried = |hash: &&String| [BINARY, &cache.failure].iter().all(|name| !cache.file(hash, name).exists());
        let mut missing = commits.iter().flat_map(|commit| [&commit.parent, &commit.hash]).filter(untried).peekable();
        if let Some(rebuild) = arguments.rebuild.as_ref().filter(|_| missing.peek().is_some()) {
            let checkout = Checkout::borrow(&arguments.source)?;
            for hash in missing {
                eprintln!("building {hash:.8}");
                checkout.switch_to(hash)?;
                cache.build(arguments, rebuild, hash, interruption)?;
            }
        }
        Ok(cache)
    }

    fn file(&self, hash: &str, name: &str) -> PathBuf {
        self.folder.join(hash).join(name)
    }

    fn build(&self, arguments: &Arguments, rebuild: &str, hash: &str, interruption: &Interruption) -> Result<()> {
        let built = arguments.source.join(&arguments.binary);
        // The last commit's binary must not pass for this one's.
        if built.exists() {
            fs::remove_file(&built)?;
        }
        let output = shell(rebuild, &arguments.source).output()?;
        interruption.check()?;
        if output.status.success() {
            return keep_binary(&built, &self.folder.join(hash));
        }
        let said = [output.stdout, output.stderr].concat();
        Ok(imigate::files::write(&self.file(hash, &self.failure), &String::from_utf8_lossy(&said))?)
    }

    /// The error says what the commit does instead.
    pub fn binary(&self, hash: &str) -> std::result::Result<PathBuf, String> {
        match [BINARY, &self.failure].map(|name| self.file(hash, name)) {
            [binary, _] if binary.exists() => Ok(binary),
            [_, log] if log.exists() => Err(format!("does not build; see {}", log.display())),
            _ => Err("is not in the cache; name a command with --rebuild".into()),
        }
    }
}

/// The caller's clone, which goes back to its branch when this is dropped.
struct Checkout<'a> {
    clone: &'a Path,
    before: String,
}

impl<'a> Checkout<'a> {
    fn borrow(clone: &'a Path) -> Result<Self> {
        if !git(clone, &["status", "--porcelain", "--untracked-files=no"])?.is_empty() {
            return Err(format!("{} has uncommitted changes, which a checkout would lose", clone.display()).into());
        }
        let branch = git_text(clone, &["symbolic-ref", "--short", "HEAD"]);
        Ok(Self { clone, before: branch.or_else(|_| git_text(clone, &["rev-parse", "HEAD"]))? })
    }

    /// Undoes what the last build has changed, but never overwrites a file that git does not track.
    fn switch_to(&self, revision: &str) -> Result<()> {
        git(self.clone, &["reset", "--quiet", "--hard"])?;
        git(self.clone, &["checkout", "--quiet", revision, "--"]).map(drop)
    }
}

impl Drop for Checkout<'_> {
    fn drop(&mut self) {
        if let Err(error) = self.switch_to(&self.before) {
            eprintln!("cannot put the source back: {error}");
        }
    }
}
