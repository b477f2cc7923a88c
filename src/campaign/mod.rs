//! A campaign: replay the corpus, then search until the budget is spent. It makes the run record.

mod balance;
mod blame;
mod changes;
mod evidence;
mod examine;
mod lab;
mod ledger;
mod pace;
mod pursuit;
mod replay;
mod schedule;
mod search;
mod session;
mod single;
mod specimen;

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use session::{Binaries, ExecutorChoice, Session};
pub use single::Judgement;

use self::lab::Lab;
use self::ledger::Ledger;
use self::schedule::Schedule;
use crate::config::Config;
use crate::corpus::Corpus;
use crate::generate::Seed;
use crate::record::{CheckRecord, Finding, Record, Shard};
use crate::subject::{Halt, Stop};

/// Past the budget, a finding that is already shrunk may still be confirmed for this long.
const GRACE: Duration = Duration::from_millis(1200);
/// The search ends this much early, or a tenth of the budget if that is less, so that its last failure can be shrunk.
const RESERVE: Duration = Duration::from_millis(700);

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
}

/// What the workers share.
struct Campaign<'a> {
    plan: &'a Plan,
    session: &'a Session,
    observer: &'a dyn Observer,
    started: Instant,
    searching: Stop,
    shrinking: Stop,
    confirming: Stop,
    ledger: Mutex<Ledger>,
    record: Mutex<Record>,
}

/// A worker that panicked leaves counts that are still worth reporting.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Never fails: what keeps it from testing is a gap in the record.
pub fn run(plan: &Plan, binaries: &Binaries, corpus: &Corpus, stop: &Stop, observer: &dyn Observer) -> Record {
    let (started, cpu_before) = (Instant::now(), pace::own_cpu());
    let searching = stop.within(plan.budget.saturating_sub(RESERVE.min(plan.budget / 10)));
    let (shrinking, confirming) = (stop.within(plan.budget), stop.within(plan.budget + GRACE));
    let mut record = Record::empty(plan.seed, plan.shard);
    match Session::open(binaries, &plan.config.checks, &confirming) {
        Ok(session) => {
            (record.imitator, record.baseline) =
                (session.head.version.clone(), session.baseline.as_ref().map(|baseline| baseline.version.clone()));
            record.warnings.clone_from(&session.warnings);
            record.checks = plan
                .config
                .checks
                .iter()
                .zip(&session.checks)
                .map(|(check, usable)| CheckRecord::new(check.name.clone(), usable.as_ref().err().cloned()))
                .collect();
            let campaign = Campaign {
                plan,
                session: &session,
                observer,
                started,
                searching,
                shrinking,
                confirming,
                ledger: Mutex::default(),
                record: Mutex::new(record),
            };
            record = campaign.carry_out(corpus);
        }
        Err(halt) => record.gaps.push(halt.to_string()),
    }
    if stop.is_interrupted() {
        record.gaps.insert(0, "the run was interrupted".into());
    }
    record.gaps.dedup();
    record.elapsed_seconds = started.elapsed().as_secs_f64();
    record.performance.own_cpu_seconds = pace::own_cpu().saturating_sub(cpu_before).as_secs_f64();
    record.conclude();
    record
}

impl Campaign<'_> {
    fn carry_out(self, corpus: &Corpus) -> Record {
        let next = AtomicUsize::new(0);
        let (replays, strays) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
        self.on_every_worker(|lab| {
            while let Some(entry) = corpus.entries.get(next.fetch_add(1, Ordering::Relaxed)) {
                let mut own_strays = Vec::new();
                let replay = self.replay(lab, entry, &mut own_strays)?;
                lock(&replays).push(replay);
                lock(&strays).append(&mut own_strays);
            }
            Ok(())
        });
        let mut replays = std::mem::take(&mut *lock(&replays));
        replays.sort_by(|a, b| a.name.cmp(&b.name));
        if replays.len() < corpus.entries.len() {
            lock(&self.record).gaps.push(format!(
                "only {} of {} witnesses were replayed",
                replays.len(),
                corpus.entries.len()
            ));
        }
        self.observer.findings(&lock(&self.ledger).findings());

        let schedule = Mutex::new(Schedule::new(self.plan, &self.session.checks));
        if lock(&self.record).gaps.is_empty() && !self.plan.config.checks.is_empty() {
            // Only now that every known cause is in the ledger can a stray be told from them.
            let next_stray = || lock(&strays).pop();
            self.on_every_worker(|lab| {
                std::iter::from_fn(next_stray).try_for_each(|(stray, sighting)| self.triage(lab, stray, &sighting))?;
                self.search(lab, &schedule)
            });
        }
        let mut record = lock(&self.record).clone();
        (record.replays, record.findings) = (replays, lock(&self.ledger).findings());
        record.uncovered = lock(&self.ledger).uncovered();
        lock(&schedule).report(&mut record.checks);
        record
    }

    /// Each worker has a lab of its own, because stopped processes cannot change threads.
    fn on_every_worker(&self, work: impl Fn(&mut Lab<'_>) -> Result<(), Halt> + Sync) {
        let worker = || {
            let started = Instant::now();
            let mut lab = Lab::new(self.session, self.shrinking.clone())?;
            let outcome = work(&mut lab);
            lab.performance.worker_seconds = started.elapsed().as_secs_f64();
            lock(&self.record).performance += lab.performance;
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
                    lock(&self.record).gaps.push(reason);
                }
            }
        });
    }
}
