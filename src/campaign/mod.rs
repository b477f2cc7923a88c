//! A campaign: replay the corpus, and search until the budget is spent. It gathers evidence, and decides nothing.
//!
//! A trial goes through a row of stages: `schedule`, `feedback`, `execute`, `compare` and `investigate`.
//! `search` takes it along that row, and `worker` shares out the work.

#[cfg(test)]
mod agreement;
mod compare;
mod execute;
mod feedback;
mod investigate;
mod journal;
mod replay;
mod schedule;
mod search;
mod setup;
mod shared;
mod tuning;
mod worker;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub use investigate::Judgement;
pub use setup::{Binaries, ExecutorChoice, Session};

use self::journal::Journal;
use self::setup::Setup;
use self::shared::{Deadlines, Shared};
use crate::config::Config;
use crate::corpus::Corpus;
use crate::coverage::{Coverage, Diff};
use crate::generate::Seed;
use crate::record::{FailOn, Finding, KnownCauses, Record, Run, Shard};
use crate::subject::{Halt, Stop};

#[derive(Clone, Debug)]
pub struct Plan {
    pub config: Config,
    pub seed: Seed,
    pub budget: Duration,
    pub max_models: Option<u64>,
    pub jobs: NonZeroUsize,
    pub shard: Shard,
}

/// Hears from the workers while they run.
pub trait Observer: Sync {
    fn progress(&self, _verdicts: u64) {}

    /// All findings so far, whenever they change.
    fn findings(&self, _findings: &[Finding]) {}

    /// A line for the log, which need not wait for the end.
    fn news(&self, _line: &str) {}
}

/// What is known of the change under test.
#[derive(Clone, Copy, Default)]
pub(crate) struct Brief<'a> {
    pub diff: Option<&'a Diff>,
    pub fail_on: FailOn,
    /// What should be known and could not be fetched, such as the baseline.
    pub missing: &'a [String],
    /// Folders of the repository's own models.
    pub examples: &'a [PathBuf],
}

/// Never fails: what keeps it from testing is a gap in the record.
pub fn run(plan: &Plan, binaries: &Binaries, corpus: &Corpus, stop: &Stop, observer: &dyn Observer) -> Record {
    conduct(plan, binaries, corpus, Brief::default(), stop, observer).record
}

pub(crate) fn conduct(
    plan: &Plan,
    binaries: &Binaries,
    corpus: &Corpus,
    brief: Brief<'_>,
    stop: &Stop,
    observer: &dyn Observer,
) -> Run {
    let mut plan = plan.clone();
    crate::trial::examples::leave_out_if_idle(&mut plan.config.checks, brief.examples);
    let plan = &plan;
    let (started, cpu_before) = (Instant::now(), execute::own_cpu());
    let deadlines = Deadlines::new(plan.budget, stop);
    let mut journal = Journal::new(Record::empty(plan.seed, plan.shard), KnownCauses::from(corpus), &brief);
    let mut coverage = None;
    match Setup::open(binaries, &plan.config.checks, brief.diff, &deadlines.confirming) {
        Ok(setup) => {
            journal.describe(&setup);
            let shared = Shared::new(plan, brief, &setup, deadlines, journal, observer);
            worker::work_on(&shared, corpus);
            journal = shared.into_journal();
            let measured = setup.meter.as_ref().map(|meter| meter.coverage());
            coverage = Some(measured.unwrap_or_else(|why| Coverage::unavailable(why, brief.diff)));
        }
        Err(Halt::Stopped) if stop.is_interrupted() => {}
        Err(Halt::Stopped) => journal.note_too_short("the binary was still being probed"),
        Err(Halt::Broken(reason)) => journal.evidence.gaps.push(reason),
    }
    if stop.is_interrupted() {
        journal.evidence.gaps.insert(0, "the run was interrupted".into());
    }
    journal.evidence.gaps.dedup();
    journal.record.elapsed_seconds = started.elapsed().as_secs_f64();
    journal.record.performance.own_cpu_seconds = execute::own_cpu().saturating_sub(cpu_before).as_secs_f64();
    let said_red = journal.said_red;
    let run = journal.into_run(coverage.filter(|_| !plan.config.checks.is_empty()));
    if said_red && run.record.failing().next().is_none() {
        observer.news("no longer red: what came later shows that the failure is not the change's");
    }
    run
}
