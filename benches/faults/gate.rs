//! One run of the gate on one fault.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

use crate::tree::Planted;
use crate::{Arguments, Result};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    WithoutDiff,
    WithDiff,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Self::WithoutDiff => "without-diff",
            Self::WithDiff => "with-diff",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notice {
    /// With the time to red.
    Proved(Duration),
    Changed,
    /// The gate failed because it could not test the build.
    Untestable,
    Missed,
}

pub struct GateRun {
    pub notice: Notice,
    pub new_causes: usize,
}

pub fn run(arguments: &Arguments, mode: Mode, number: usize, planted: &Planted, sound: &Path) -> Result<GateRun> {
    let out = planted.0.join(mode.name());
    let mut command = Command::new(std::path::absolute(&arguments.imigate)?);
    command.arg("run").arg("--imitator").arg(planted.binary()).arg("--baseline").arg(sound).arg("--out").arg(&out);
    command.arg(format!("--seed={}", u64::from(arguments.gate_seed) + number as u64));
    command.arg(format!("--budget={}ms", arguments.budget.as_millis())).args(&arguments.with);
    if mode == Mode::WithDiff {
        command.arg("--diff").arg(planted.diff());
    }
    // In a folder with no corpus or configuration, it uses those that it ships with.
    command.current_dir(&planted.0).stdout(fs::File::create(out.with_extension("log"))?).stderr(Stdio::piped());
    let (started, mut gate) = (Instant::now(), command.spawn()?);
    let (mut red, mut last) = (None, String::new());
    for line in
        gate.stderr.take().into_iter().flat_map(|errors| BufReader::new(errors).lines()).map_while(|line| line.ok())
    {
        if red.is_none() && line.starts_with("imigate: red:") {
            red = Some(started.elapsed());
            if !arguments.to_end {
                kill(Pid::from_raw(gate.id().cast_signed()), Signal::SIGTERM)?;
            }
        }
        last = line;
    }
    let (status, elapsed) = (gate.wait()?, started.elapsed());
    let text = fs::read_to_string(out.join("report.json")).ok().filter(|_| status.code() != Some(2));
    let report: Value = serde_json::from_str(&text.ok_or_else(|| format!("the gate ended with {status}: {last}"))?)?;
    let fails = |finding: &&Value| finding["status"] == "new" || finding["status"] == "regressed";
    let failing = list(&report["findings"]).iter().filter(fails).count();
    let changed = !list(&report["evidence"]["changes"]).is_empty() || !list(&report["unjudged_changes"]).is_empty();
    let notice = match report["verdict"].as_str() {
        _ if failing > 0 => Notice::Proved(red.unwrap_or(elapsed)),
        _ if red.is_some() => return Err(format!("the gate said red, but {} does not", out.display()).into()),
        Some("untested") => Notice::Untestable,
        _ if changed => Notice::Changed,
        _ => Notice::Missed,
    };
    Ok(GateRun { notice, new_causes: failing })
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
