//! What the benchmarks of faults and of history share: building IMITATOR, and running the gate on two builds.

pub mod gate;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sha2::{Digest, Sha256};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// The name of a binary in its folder of the cache.
pub const BINARY: &str = "imitator";

/// Runs a benchmark if it is asked for. A plain `cargo bench` or `cargo test --all-targets` has no source to offer.
pub fn run(name: &str, benchmark: impl FnOnce() -> Result<()>) -> ExitCode {
    if !std::env::args().any(|word| word.starts_with("--source") || word == "--help" || word == "-h") {
        println!("{name}: skipped, since it needs --source; --help lists the arguments");
        return ExitCode::SUCCESS;
    }
    benchmark().inspect_err(|error| eprintln!("{name}: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Notes a signal, so that the source folder is put back before the benchmark ends.
pub struct Interruption(Arc<AtomicBool>);

impl Interruption {
    pub fn watch() -> Result<Self> {
        let flag = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            signal_hook::flag::register(signal, flag.clone())?;
        }
        Ok(Self(flag))
    }

    /// Fails after a signal, whose damage to a build or a run must be neither cached nor counted.
    pub fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err("interrupted".into()) } else { Ok(()) }
    }
}

pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

pub fn shell(command: &str, folder: &Path) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(folder);
    shell
}

/// What git prints, as bytes: old sources are not all UTF-8.
pub fn git(clone: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new("git").arg("-C").arg(clone).args(arguments).output();
    let output = output.map_err(|error| format!("cannot run git: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("`git {}` fails in {}: {}", arguments.join(" "), clone.display(), said.trim()).into());
    }
    Ok(output.stdout)
}

pub fn git_text(clone: &Path, arguments: &[&str]) -> Result<String> {
    Ok(String::from_utf8_lossy(&git(clone, arguments)?).trim().to_owned())
}

/// Copies a binary into its folder of the cache, in one step.
pub fn keep_binary(built: &Path, folder: &Path) -> Result<()> {
    let partial = folder.join("partial");
    fs::create_dir_all(folder)?;
    fs::copy(built, &partial).map_err(|error| format!("cannot copy {}: {error}", built.display()))?;
    Ok(fs::rename(partial, folder.join(BINARY))?)
}
