//! One run of the gate on one fault.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

use crate::draw::Fault;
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
    /// Whether the first finding has the faulty function among its three.
    pub pointed: bool,
}

pub fn run(
    arguments: &Arguments,
    mode: Mode,
    number: usize,
    fault: &Fault,
    planted: &Planted,
    sound: &Path,
) -> Result<GateRun> {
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
    let failing: Vec<&Value> = list(&report["findings"]).iter().filter(fails).collect();
    let changed = !list(&report["evidence"]["changes"]).is_empty() || !list(&report["unjudged_changes"]).is_empty();
    let notice = match report["verdict"].as_str() {
        _ if !failing.is_empty() => Notice::Proved(red.unwrap_or(elapsed)),
        _ if red.is_some() => return Err(format!("the gate said red, but {} does not", out.display()).into()),
        Some("untested") => Notice::Untestable,
        _ if changed => Notice::Changed,
        _ => Notice::Missed,
    };
    let seconds = |finding: &Value| finding["first_seconds"].as_f64().unwrap_or(f64::MAX);
    let first = failing.iter().min_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    let pointed = first.is_some_and(|finding| points_at(&report["coverage"], finding, fault));
    Ok(GateRun { notice, new_causes: failing.len(), pointed })
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn lines(value: &Value) -> impl Iterator<Item = usize> {
    value.as_str().unwrap_or("").split(' ').filter_map(|line| line.parse().ok())
}

/// The faulty function is that of the nearest line that can be measured.
fn points_at(coverage: &Value, finding: &Value, fault: &Fault) -> bool {
    let file = &coverage["files"][&fault.path];
    let nearest =
        lines(&file["ran"]).chain(lines(&file["missed"])).min_by_key(|line| (line.abs_diff(fault.line), *line));
    let functions = list(&coverage["pointers"][finding["id"].as_str().unwrap_or("")]["functions"]);
    let holds = |function: &Value| {
        function["file"] == fault.path && lines(&function["lines"]).any(|line| Some(line) == nearest)
    };
    functions.iter().any(holds)
}
