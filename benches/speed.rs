//! The default campaign beside the paper's procedure, in one run: `IMITATOR=path cargo bench --bench speed`.
//!
//! The paper's procedure runs before and after the campaign, on as many cores, so that a machine that drifts favours neither.

use std::error::Error;
use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Parser;
use imigate::campaign::{Binaries, ExecutorChoice, Session};
use imigate::check::{Check, compare};
use imigate::config::{Config, parse_duration};
use imigate::generate::{ModelIndex, Seed, Slots, generate};
use imigate::query::Outcome;
use imigate::record::Record;
use imigate::subject::{Executor, Input, Limits, Runner, Stop, Subject};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const PAPER_LIMIT: Limits = Limits { cpu: Duration::from_millis(100), wall: Duration::from_millis(100) };
/// Adding up the memory of all processes takes a few milliseconds, which the campaign loses.
const BETWEEN_LOOKS: Duration = Duration::from_millis(500);

#[derive(Parser)]
struct Arguments {
    /// The binary to run. Without one, nothing is measured
    #[arg(long, value_name = "PATH", env = "IMITATOR")]
    imitator: Option<PathBuf>,
    /// The gate to measure
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_imigate"))]
    imigate: PathBuf,
    /// Of the campaign. The paper's procedure gets a third as long, and each run of a pair a sixth
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "60s")]
    budget: Duration,
    /// The cores to use [default: all]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[arg(long, value_name = "N", default_value = "1")]
    seed: Seed,
    /// The check whose speed is measured alone, and beside others
    #[arg(long, value_name = "NAME", default_value = "ef-referee")]
    check: String,
    /// Those others, one at a time. With no value, no pair is run
    #[arg(long, value_name = "NAME", value_delimiter = ',', num_args = 0.., default_value = "example-runs,language")]
    beside: Vec<String>,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

/// Verdicts, and what they cost.
#[derive(Clone, Copy, Default)]
struct Work {
    verdicts: f64,
    core_seconds: f64,
    cpu_seconds: f64,
}

struct Bench<'a> {
    arguments: &'a Arguments,
    subject: Subject,
    config: Config,
    /// The checks of the paper that the binary supports.
    experiments: Vec<Check>,
    jobs: usize,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let Some(imitator) = &arguments.imitator else {
        println!("speed: skipped, since it needs --imitator or IMITATOR");
        return ExitCode::SUCCESS;
    };
    let open = || -> Result<Bench<'_>> {
        let config = Config::built_in()?;
        let of_the_paper: Vec<Check> =
            config.checks.iter().filter(|check| check.models.starts_with("paper")).cloned().collect();
        let binaries = Binaries { head: imitator.clone().into(), baseline: None, executor: ExecutorChoice::Auto };
        let Session { head, checks, .. } = Session::open(&binaries, &of_the_paper, &Stop::default())?;
        let jobs = arguments.jobs.map_or_else(std::thread::available_parallelism, Ok)?.get();
        Ok(Bench {
            arguments: &arguments,
            subject: head,
            config,
            experiments: checks.into_iter().flatten().collect(),
            jobs,
        })
    };
    let measured = open().and_then(|bench| bench.against_the_paper().and_then(|()| bench.pairs()));
    measured.inspect_err(|error| eprintln!("speed: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

impl Bench<'_> {
    fn against_the_paper(&self) -> Result<()> {
        let (budget, mut paper, mut ours) = (self.arguments.budget, Work::default(), Work::default());
        println!("{}; --jobs {}", self.subject.version, self.jobs);
        self.timed(&mut paper, || self.paper_procedure(0, budget / 6))?;
        let mut campaign = None;
        self.timed(&mut ours, || Ok(campaign.insert(self.campaign(&[], budget)?).0.performance.verdicts))?;
        self.timed(&mut paper, || self.paper_procedure(1, budget / 6))?;
        let (record, memory) = campaign.ok_or("the campaign has not run")?;
        let rates = |work: Work| [work.core_seconds, work.cpu_seconds].map(|seconds| work.verdicts / seconds);
        let (paper, ours) = (rates(paper), rates(ours));
        println!("\n| Verdicts | For each second and core | For each second of CPU time |\n|---|---|---|");
        println!("| The paper's procedure | {:.1} | {:.1} |", paper[0], paper[1]);
        println!("| The default campaign | {:.1} | {:.1} |", ours[0], ours[1]);
        println!("| Ratio | {:.1} | {:.1} |\n", ours[0] / paper[0], ours[1] / paper[1]);
        let spent = record.performance;
        let [own, failures, timeouts] = [spent.own_cpu_seconds, spent.triage_seconds, spent.timeout_seconds]
            .map(|part| 100.0 * part / spent.worker_seconds);
        println!(
            "Of the workers' time: imigate's own CPU {own:.0}%, failures {failures:.0}%, time-outs {timeouts:.0}%."
        );
        match memory {
            0 => println!("This system does not tell the memory of processes."),
            bytes => {
                println!("imigate and all its processes peak at {} MB (proportional set sizes).", bytes / 1_000_000)
            }
        }
        Ok(())
    }

    /// The check runs alone before and after the pairs.
    fn pairs(&self) -> Result<()> {
        let Arguments { check, beside, budget, .. } = self.arguments;
        if beside.is_empty() {
            return Ok(());
        }
        let speed = |checks: &[&String]| -> Result<f64> {
            let (record, _) = self.campaign(checks, *budget / 6)?;
            let own = record.checks.iter().find(|own| own.name.0 == *check && own.counts.conclusive > 0);
            let counts = own.ok_or_else(|| format!("`{check}` has judged nothing"))?.counts;
            Ok(counts.conclusive as f64 / counts.seconds)
        };
        let before = speed(&[check])?;
        let paired = beside.iter().map(|other| speed(&[check, other])).collect::<Result<Vec<_>>>()?;
        let alone = before.midpoint(speed(&[check])?);
        println!("Alone, `{check}` gives {alone:.0} verdicts for each second of its own.");
        for (other, speed) in beside.iter().zip(paired) {
            println!("Beside `{other}` it keeps {:.0}% of that.", 100.0 * speed / alone);
        }
        Ok(())
    }

    /// Adds the verdicts that `part` gives, and its time, to the sum.
    fn timed(&self, sum: &mut Work, part: impl FnOnce() -> Result<u64>) -> Result<()> {
        let (started, cpu_before) = (Instant::now(), cpu_seconds()?);
        sum.verdicts += part()? as f64;
        sum.core_seconds += started.elapsed().as_secs_f64() * self.jobs as f64;
        sum.cpu_seconds += cpu_seconds()? - cpu_before;
        Ok(())
    }

    /// Each round and each core has models of its own.
    fn paper_procedure(&self, round: u64, time: Duration) -> Result<u64> {
        let deadline = Instant::now() + time;
        std::thread::scope(|scope| {
            let start =
                |core: usize| scope.spawn(move || self.paper_worker(round << 48 | (core as u64) << 32, deadline));
            let workers: Vec<_> = (0..self.jobs).map(start).collect();
            workers.into_iter().map(|worker| worker.join().map_err(|_| "a worker panicked")?).sum()
        })
    }

    /// The paper's experiments in turn, with two fresh processes for each model and a limit of 0.1 s.
    fn paper_worker(&self, first_model: u64, deadline: Instant) -> Result<u64> {
        let (seed, stop) = (self.arguments.seed, Stop::default());
        let (mut runner, mut verdicts) = (Runner::new(&self.subject.program)?, 0);
        let turns = (first_model..).map(ModelIndex).zip(self.experiments.iter().cycle());
        for (index, check) in turns.take_while(|_| Instant::now() < deadline) {
            let specification = self.config.specification(&check.models)?;
            let model = Arc::new(generate(specification, seed, index));
            let case = check.case(&model, &Slots::draw(&model, specification, seed, index), seed, index);
            let mut outcomes = Vec::new();
            for question in case.and_then(|case| case.questions()).unwrap_or_default() {
                let input = Input::new(&question, self.subject.dialect);
                outcomes.push(runner.run(&input, Executor::Spawn, PAPER_LIMIT, &stop)?.outcome);
            }
            if let [Outcome::Answered(first), Outcome::Answered(second)] = &outcomes[..] {
                verdicts += u64::from(compare(first, second, true).is_ok());
            }
        }
        Ok(verdicts)
    }

    /// `imigate run` as a user types it, in an empty folder. Gives its record, and its peak of memory in bytes.
    fn campaign(&self, checks: &[&String], budget: Duration) -> Result<(Record, u64)> {
        let folder = tempfile::tempdir()?;
        let mut command = Command::new(std::path::absolute(&self.arguments.imigate)?);
        command.args(["run", "--out=out", "--imitator"]).arg(&self.subject.program.path);
        command.args([format!("--budget={}ms", budget.as_millis()), format!("--seed={}", self.arguments.seed)]);
        command.arg(format!("--jobs={}", self.jobs)).args(checks.iter().map(|check| format!("--check={check}")));
        let log = folder.path().join("log");
        let mut gate = command.current_dir(&folder).stdout(Stdio::null()).stderr(fs::File::create(&log)?).spawn()?;
        let (pid, mut peak) = (gate.id().to_string(), 0);
        std::thread::scope(|scope| {
            let ended = scope.spawn({
                let watcher = std::thread::current();
                move || gate.wait().inspect(|_| watcher.unpark())
            });
            while fs::exists(format!("/proc/{pid}")).unwrap_or(false) && !ended.is_finished() {
                peak = peak.max(memory_below(&pid));
                std::thread::park_timeout(BETWEEN_LOOKS);
            }
        });
        let Ok(report) = fs::read_to_string(folder.path().join("out/report.json")) else {
            return Err(format!("the gate wrote no report: {}", fs::read_to_string(log)?.trim()).into());
        };
        let record: Record = serde_json::from_str(&report)?;
        record
            .gaps
            .first()
            .cloned()
            .map_or(Ok((record, peak)), |gap| Err(format!("the run is incomplete: {gap}").into()))
    }
}

/// Of this process, and of all below it that have ended.
fn cpu_seconds() -> Result<f64> {
    let of = |who| getrusage(who).map(|usage| (usage.user_time() + usage.system_time()).num_microseconds());
    Ok((of(UsageWho::RUSAGE_SELF)? + of(UsageWho::RUSAGE_CHILDREN)?) as f64 / 1e6)
}

/// The bytes of a process and its descendants, with each shared page counted once.
fn memory_below(pid: &str) -> u64 {
    let rollup = fs::read_to_string(format!("/proc/{pid}/smaps_rollup")).unwrap_or_default();
    let own = rollup.split_once("\nPss:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse::<u64>().ok());
    let threads = fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
    let children: String =
        threads.filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok()).collect();
    own.unwrap_or(0) * 1024 + children.split_whitespace().map(memory_below).sum::<u64>()
}
