//! `IMITATOR=path cargo bench`: the executors and the campaign beside the paper's procedure, in one run.
//!
//! Arguments after `--`: the number of analyses on which to compare the executors, and the seconds of each timed part.
//! Names among them limit it to those checks. The campaign measures coverage, as in any run.

use std::error::Error;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use imigate::campaign::{self, Binaries, ExecutorChoice, Observer, Plan, Session};
use imigate::check::{Check, compare};
use imigate::config::Config;
use imigate::corpus::Corpus;
use imigate::generate::{ModelIndex, Seed, Slots, generate};
use imigate::query::{Outcome, Question};
use imigate::record::{Performance, Shard};
use imigate::subject::{Executor, Input, Limits, Runner, Stop};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SEED: Seed = Seed(1);
const PAPER_LIMIT: Limits = Limits { cpu: Duration::from_millis(100), wall: Duration::from_millis(100) };
const COMPARISON_LIMIT: Limits = Limits { cpu: Duration::from_millis(40), wall: Duration::from_secs(1) };

struct Bench {
    binaries: Binaries,
    config: Config,
    session: Session,
    time: Duration,
}

struct Silent;

impl Observer for Silent {}

fn main() -> Result<()> {
    let path = PathBuf::from(std::env::var_os("IMITATOR").ok_or("set IMITATOR to the binary to measure")?);
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u64>().ok());
    let (analyses, seconds) = (numbers.next().unwrap_or(20_000), numbers.next().unwrap_or(60));
    let names = std::env::args().skip(1).filter(|argument| argument.starts_with(char::is_alphabetic));
    let (binaries, mut config) =
        (Binaries { head: path.into(), baseline: None, executor: ExecutorChoice::Snapshot }, Config::built_in()?);
    config.select(&names.collect::<Vec<_>>())?;
    let session = Session::open(&binaries, &config.checks, &Stop::default())?;
    let bench = Bench { binaries, config, session, time: Duration::from_secs(seconds) };
    println!("{}", bench.session.head.version);
    if analyses > 0 {
        bench.executors(analyses)?;
    }
    if seconds == 0 {
        return Ok(());
    }
    let paper = bench.paper_procedure()?;
    println!("the paper's procedure: {paper:.1} verdicts/s");
    let [one, two] = [NonZeroUsize::MIN, NonZeroUsize::MIN.saturating_add(1)].map(|jobs| {
        let (rate, Performance { worker_seconds, timeout_seconds, own_cpu_seconds, triage_seconds, .. }) = bench.campaign(jobs);
        let [timeouts, own, triage] = [timeout_seconds, own_cpu_seconds, triage_seconds].map(|part| 100.0 * part / worker_seconds);
        let per_core = rate / jobs.get() as f64;
        println!("the campaign on {jobs}: {per_core:.1} verdicts/s/core, {:.2} times the paper's; time-outs {timeouts:.1}%, own CPU {own:.1}%, triage {triage:.1}%", per_core / paper);
        rate
    });
    println!("two jobs against one: {:.2}", two / one);
    Ok(())
}

impl Bench {
    fn questions(&self, check: &Check, index: u64) -> Result<Vec<Question>> {
        let (specification, index) = (self.config.specification(&check.models)?, ModelIndex(index));
        let model = Arc::new(generate(specification, SEED, index));
        let case = check.case(&model, &Slots::draw(&model, specification, SEED, index), SEED, index);
        Ok(case.and_then(|case| case.questions()).unwrap_or_default())
    }

    fn run(
        &self,
        runner: &mut Runner,
        question: &Question,
        executor: Executor,
        limits: Limits,
    ) -> Result<(Outcome, Duration)> {
        let (input, started) = (Input::new(question, self.session.head.dialect), Instant::now());
        Ok((runner.run(&input, executor, limits, &Stop::default())?.outcome, started.elapsed()))
    }

    /// Every kind of analysis under both executors, turn by turn. Those that one does not finish are left out.
    fn executors(&self, analyses: u64) -> Result<()> {
        let mut runner = Runner::new(&self.session.head.program)?;
        let (mut done, mut different, mut forking, mut spawning) = (0, 0, Duration::ZERO, Duration::ZERO);
        for (index, check) in
            (0..).flat_map(|index| self.session.checks.iter().flatten().map(move |check| (index, check)))
        {
            if done == analyses {
                break;
            }
            let Some(question) = self.questions(check, index)?.pop() else { continue };
            let (forked, fork_time) = self.run(&mut runner, &question, Executor::Snapshot, COMPARISON_LIMIT)?;
            if forked == Outcome::Unfinished {
                continue;
            }
            let (spawned, spawn_time) = self.run(&mut runner, &question, Executor::Spawn, COMPARISON_LIMIT)?;
            if spawned != Outcome::Unfinished {
                (done, forking, spawning) = (done + 1, forking + fork_time, spawning + spawn_time);
                if forked != spawned {
                    different += 1;
                    println!("model {index} of {}: the fork gives {forked}, and a fresh process {spawned}", check.name);
                }
            }
        }
        let [forks, spawns] = [forking, spawning].map(|time| done as f64 / time.as_secs_f64());
        println!(
            "snapshot {forks:.0}/s, spawn {spawns:.0}/s: {:.2} times; {different} of {done} answers differ",
            forks / spawns
        );
        Ok(())
    }

    /// The paper's experiments in turn, with two fresh processes for each model and a limit of 0.1 s.
    fn paper_procedure(&self) -> Result<f64> {
        let mut runner = Runner::new(&self.session.head.program)?;
        let experiments: Vec<&Check> =
            self.session.checks.iter().flatten().filter(|check| check.models.starts_with("paper")).collect();
        let (started, mut verdicts) = (Instant::now(), 0);
        for (index, check) in (0..).zip(experiments.iter().cycle()).take_while(|_| started.elapsed() < self.time) {
            let mut outcomes = Vec::new();
            for question in self.questions(check, index)? {
                outcomes.push(self.run(&mut runner, &question, Executor::Spawn, PAPER_LIMIT)?.0);
            }
            if let [Outcome::Answered(first), Outcome::Answered(second)] = &outcomes[..] {
                verdicts += u32::from(compare(first, second, true).is_ok());
            }
        }
        Ok(f64::from(verdicts) / started.elapsed().as_secs_f64())
    }

    /// The default campaign with the shipped corpus, and its verdicts per second.
    fn campaign(&self, jobs: NonZeroUsize) -> (f64, Performance) {
        let plan = Plan {
            config: self.config.clone(),
            seed: SEED,
            budget: self.time,
            max_models: None,
            jobs,
            shard: Shard::WHOLE,
        };
        let record = campaign::run(&plan, &self.binaries, &Corpus::shipped(), &Stop::default(), &Silent);
        (record.performance.verdicts as f64 / record.elapsed_seconds, record.performance)
    }
}
