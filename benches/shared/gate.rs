//! One run of the gate on a head and its baseline.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

use super::Result;

#[derive(clap::Args)]
pub struct Gate {
    /// Added to the seed of each run
    #[arg(long, default_value_t = 0)]
    gate_seed: u32,
    /// Further arguments of `imigate run`, such as `--with=--jobs=1`. Give paths in full
    #[arg(long, value_name = "ARGUMENT")]
    with: Vec<String>,
    /// The gate to measure
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_imigate"))]
    imigate: PathBuf,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

/// All paths are absolute.
pub struct Play<'a> {
    pub head: &'a Path,
    pub baseline: Option<&'a Path>,
    pub diff: Option<&'a Path>,
    /// `None` for the shipped one.
    pub corpus: Option<&'a Path>,
    pub examples: &'a [PathBuf],
    pub seed: u64,
    pub budget: Duration,
    pub until_red: bool,
    /// The folder for the reports. What the gate prints goes beside it, into a file that ends in `.log`.
    pub out: &'a Path,
}

pub struct Played {
    pub report: Value,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Green,
    /// With the time to red.
    Red(Duration),
    Untested,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Green => "green",
            Self::Red(_) => "red",
            Self::Untested => "untested",
        }
    }
}

impl Played {
    /// The list at a JSON pointer into the report.
    pub fn list(&self, pointer: &str) -> &[Value] {
        self.report.pointer(pointer).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    /// The findings that fail the gate.
    pub fn failing(&self) -> impl Iterator<Item = &Value> {
        self.list("/findings").iter().filter(|finding| finding["status"] == "new" || finding["status"] == "regressed")
    }
}

impl Gate {
    fn command(&self, play: &Play<'_>) -> Result<Command> {
        let mut command = Command::new(std::path::absolute(&self.imigate)?);
        command.arg("run").arg("--imitator").arg(play.head);
        command.arg("--out").arg(play.out).arg(format!("--seed={}", u64::from(self.gate_seed) + play.seed));
        command.arg(format!("--budget={}ms", play.budget.as_millis())).args(&self.with);
        for (flag, path) in [("--baseline", play.baseline), ("--diff", play.diff), ("--corpus", play.corpus)] {
            command.args(path.iter().flat_map(|path| [Path::new(flag), path]));
        }
        command.args(play.examples.iter().flat_map(|folder| [Path::new("--examples"), folder]));
        Ok(command)
    }

    pub fn play(&self, play: &Play<'_>) -> Result<Played> {
        // An earlier report would pass for that of a gate that dies.
        if play.out.exists() {
            fs::remove_dir_all(play.out)?;
        }
        // In a folder with no corpus or configuration, it uses those that it ships with.
        let (empty, mut log) = (tempfile::tempdir()?, File::create(play.out.with_extension("log"))?);
        let mut command = self.command(play)?;
        command.current_dir(empty.path()).stdout(log.try_clone()?).stderr(Stdio::piped());
        let started = Instant::now();
        let mut gate = command.spawn().map_err(|error| format!("cannot run {}: {error}", self.imigate.display()))?;
        let (mut red, mut last) = (None, String::new());
        let errors = gate.stderr.take().into_iter().flat_map(|errors| BufReader::new(errors).lines());
        for line in errors.map_while(|line| line.ok()) {
            if red.is_none() && line.starts_with("imigate: red:") {
                red = Some(started.elapsed());
                if play.until_red {
                    kill(Pid::from_raw(gate.id().cast_signed()), Signal::SIGTERM)?;
                }
            }
            writeln!(log, "{line}")?;
            last = line;
        }
        let (status, elapsed) = (gate.wait()?, started.elapsed());
        let text = fs::read_to_string(play.out.join("report.json")).ok().filter(|_| status.code() != Some(2));
        let report: Value =
            serde_json::from_str(&text.ok_or_else(|| format!("the gate ended with {status}: {last}"))?)?;
        let verdict = match report["verdict"].as_str() {
            Some("fail") => Verdict::Red(red.unwrap_or(elapsed)),
            Some("pass") => Verdict::Green,
            _ => Verdict::Untested,
        };
        Ok(Played { report, verdict })
    }
}
