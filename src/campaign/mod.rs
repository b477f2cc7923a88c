//! A campaign: replay the corpus, then search until the budget is spent. It gathers evidence, and decides nothing.

mod aim;
mod behaviour;
mod compare;
mod diagnose;
mod examine;
mod investigate;
mod lab;
mod leads;
#[cfg(test)]
mod measured;
mod notebook;
mod pace;
mod pursuit;
mod recipe;
mod replay;
mod retest;
mod schedule;
mod search;
mod session;
mod single;
mod steer;
mod supplies;
mod suspect;
mod vary;
mod visit;

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub(crate) use session::Setup;
pub use session::{Binaries, ExecutorChoice, Session};
pub use single::Judgement;

use self::behaviour::Examples;
use self::lab::Lab;
use self::notebook::Notebook;
use self::schedule::Schedule;
use self::supplies::Supplies;
use self::vary::Kept;
use crate::config::Config;
use crate::corpus::Corpus;
use crate::coverage::{Coverage, Diff};
use crate::generate::Seed;
use crate::record::{CheckRecord, Evidence, FailOn, Finding, KnownCauses, Record, Run, Shard};
use crate::subject::{Halt, Stop};
use crate::text::counted;

/// Past the budget, a failure that is already shrunk may still be confirmed for this long.
const GRACE: Duration = Duration::from_millis(1200);
/// The search ends this much early, so that its last failure can be shrunk. It is at most a tenth of the budget.
const RESERVE: Duration = Duration::from_millis(700);
/// The same once the change has made an answer worse, when a failure that is left over would cost the verdict.
const LONG_RESERVE: Duration = Duration::from_secs(4);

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
    pub examples: &'a [std::path::PathBuf],
}

/// What the workers share.
struct Campaign<'a> {
    plan: &'a Plan,
    setup: &'a Setup,
    observer: &'a dyn Observer,
    started: Instant,
    searching: Stop,
    searching_warily: Stop,
    shrinking: Stop,
    confirming: Stop,
    notebook: Mutex<Notebook>,
    kept: Mutex<Kept>,
    examples: Mutex<Examples>,
}

/// A worker that panicked leaves counts that are still worth reporting.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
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
    let (started, cpu_before) = (Instant::now(), pace::own_cpu());
    let early = |reserve: Duration| stop.within(plan.budget.saturating_sub(reserve.min(plan.budget / 10)));
    let (searching, searching_warily) = (early(RESERVE), early(LONG_RESERVE));
    let (shrinking, confirming) = (stop.within(plan.budget), stop.within(plan.budget + GRACE));
    let mut notebook = Notebook::new(Record::empty(plan.seed, plan.shard), KnownCauses::from(corpus));
    notebook.evidence.fail_on = brief.fail_on;
    notebook.evidence.missing = brief.missing.to_vec();
    let mut coverage = None;
    match Setup::open(binaries, &plan.config.checks, brief.diff, &confirming) {
        Ok(setup) => {
            notebook.describe(&setup.session, brief.diff.is_some());
            let notebook_shared = Mutex::new(notebook);
            let campaign = Campaign {
                plan,
                setup: &setup,
                observer,
                started,
                searching,
                searching_warily,
                shrinking,
                confirming,
                notebook: notebook_shared,
                kept: Mutex::default(),
                examples: Mutex::default(),
            };
            campaign.carry_out(corpus);
            notebook = campaign.notebook.into_inner().unwrap_or_else(PoisonError::into_inner);
            let measured = setup.meter.as_ref().map(|meter| meter.coverage());
            coverage = Some(measured.unwrap_or_else(|why| Coverage::unavailable(why, brief.diff)));
        }
        Err(halt) => notebook.evidence.gaps.push(halt.to_string()),
    }
    let Evidence { gaps, .. } = &mut notebook.evidence;
    if stop.is_interrupted() {
        gaps.insert(0, "the run was interrupted".into());
    }
    gaps.dedup();
    notebook.record.elapsed_seconds = started.elapsed().as_secs_f64();
    notebook.record.performance.own_cpu_seconds = pace::own_cpu().saturating_sub(cpu_before).as_secs_f64();
    notebook.into_run(coverage.filter(|_| !plan.config.checks.is_empty()))
}

impl Campaign<'_> {
    fn carry_out(&self, corpus: &Corpus) {
        let (next, left_over) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let (unprobed, supplies) = (AtomicBool::new(!self.plan.config.checks.is_empty()), Mutex::default());
        self.on_every_worker(|lab| {
            // One worker probes while the others begin the replay.
            if unprobed.swap(false, Ordering::Relaxed) {
                let probed = Supplies::probe(self.setup, &self.confirming);
                *lock(&supplies) = probed.map_err(|halt| Halt::Broken(halt.to_string()))?;
            }
            while let Some(entry) = corpus.entries.get(next.fetch_add(1, Ordering::Relaxed)) {
                let others = self.replay(lab, entry)?;
                lock(&left_over).extend(others);
            }
            Ok(())
        });
        let complete = {
            let Evidence { replays, gaps, .. } = &mut lock(&self.notebook).evidence;
            if replays.len() < corpus.entries.len() {
                gaps.push(format!("only {} of {} witnesses were replayed", replays.len(), corpus.entries.len()));
            }
            gaps.is_empty()
        };
        self.tell(&mut lock(&self.notebook));

        let supplies: Supplies = std::mem::take(&mut lock(&supplies));
        let usable = self.plan.config.checks.iter().zip(&self.setup.session.checks);
        let mut checks: Vec<_> =
            usable.map(|(check, usable)| CheckRecord::new(check.name.clone(), supplies.usable(usable).err())).collect();
        let schedule = Mutex::new(Schedule::new(self.plan, &self.setup.session, &supplies));
        if complete && !self.plan.config.checks.is_empty() {
            // Only now that every known cause has been replayed can another failure be told from them.
            let next_left_over = || lock(&left_over).pop();
            self.on_every_worker(|lab| {
                std::iter::from_fn(next_left_over).try_for_each(|(other, place)| self.triage(lab, other, &place))?;
                self.search(lab, &schedule)
            });
        }
        let (schedule, mut notebook) = (lock(&schedule), lock(&self.notebook));
        schedule.report(&mut checks);
        notebook.evidence.checks = checks;
        notebook.evidence.omissions = supplies.omissions().into_iter().chain(schedule.detours()).collect();
        if let Some((most, reached)) =
            self.plan.max_models.zip(schedule.fewest_models()).filter(|(most, reached)| reached < most)
        {
            let warning = format!(
                "the budget ended after {}, short of the {most} that were asked for",
                counted(reached, "model")
            );
            notebook.record.warnings.push(warning);
        }
    }

    /// Tells the observer what the evidence so far comes to.
    fn tell(&self, notebook: &mut Notebook) {
        let (findings, first_red) = notebook.findings_so_far();
        self.observer.findings(&findings);
        first_red.iter().for_each(|title| self.observer.news(&format!("red: {title}")));
    }

    /// Each worker has a lab of its own, because stopped processes cannot change threads.
    fn on_every_worker(&self, work: impl Fn(&mut Lab<'_>) -> Result<(), Halt> + Sync) {
        let worker = || {
            let started = Instant::now();
            let mut lab = Lab::new(self.setup, self.shrinking.clone())?;
            let outcome = work(&mut lab);
            lab.performance.worker_seconds = started.elapsed().as_secs_f64();
            lock(&self.notebook).record.performance += lab.performance;
            outcome
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> =
                (0..self.plan.jobs.get()).map(|_| std::thread::Builder::new().spawn_scoped(scope, worker)).collect();
            for worker in workers {
                let outcome = worker
                    .map_err(|error| format!("cannot start a worker: {error}"))
                    .and_then(|worker| worker.join().map_err(|_| "a worker of imigate panicked".into()));
                if let Ok(Err(Halt::Broken(reason))) | Err(reason) = outcome {
                    lock(&self.notebook).evidence.gaps.push(reason);
                }
            }
        });
    }
}
