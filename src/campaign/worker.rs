//! The workers, and what each does next: replay a witness, follow one up, time the builds, or search.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::execute::Builds;
use super::replay::Replays;
use super::search::Search;
use super::shared::Shared;
use super::tuning::{
    LONGEST_SCREENING, MOST_SCREENING_OF_ONE_WORKER, SHARE_BEFORE_TIMING, SHARE_FOR_OLD_FIXES, SHARE_FOR_SCREENING,
    SHARE_FOR_THE_REPLAY,
};
use super::{Plan, Session};
use crate::corpus::Corpus;
use crate::subject::Halt;
use crate::timing::Contest;

/// Between two looks at whether another worker has finished what this one waits for.
const PAUSE: Duration = Duration::from_millis(2);

struct Work<'a> {
    shared: &'a Shared<'a>,
    replays: Replays<'a>,
    /// Set by the one worker that probes for it, while the others begin the replay.
    search: OnceLock<Search<'a>>,
    unprobed: AtomicBool,
    untimed: AtomicBool,
    /// A worker has failed, and none should wait for it.
    broken: AtomicBool,
}

pub fn work_on<'a>(shared: &'a Shared<'a>, corpus: &'a Corpus) {
    let (search, unprobed, broken) = (OnceLock::new(), AtomicBool::new(true), AtomicBool::new(false));
    let work = Work { shared, replays: Replays::new(corpus), search, unprobed, untimed: true.into(), broken };
    std::thread::scope(|scope| {
        let start = |_| std::thread::Builder::new().spawn_scoped(scope, || work.run_worker());
        for worker in (0..shared.plan.jobs.get()).map(start).collect::<Vec<_>>() {
            let outcome = worker
                .map_err(|error| format!("cannot start a worker: {error}"))
                .and_then(|worker| worker.join().map_err(|_| "a worker of imigate panicked".into()));
            if let Ok(Err(Halt::Broken(reason))) | Err(reason) = outcome {
                work.broken.store(true, Ordering::Relaxed);
                shared.journal().evidence.gaps.push(reason);
            }
        }
    });
    let is_short = !work.broken.into_inner() && !shared.deadlines.shrinking.is_interrupted();
    work.replays.report(&mut shared.journal(), is_short);
    match work.search.get() {
        Some(search) => search.report(is_short),
        None if is_short => shared.journal().note_too_short("the search had not begun"),
        None => {}
    }
}

impl<'a> Work<'a> {
    /// Each worker has builds of its own, because stopped processes cannot change threads.
    fn run_worker(&self) -> Result<(), Halt> {
        let started = Instant::now();
        let outcome = Builds::new(self.shared.setup, &self.shared.deadlines.shrinking).and_then(|mut builds| {
            let outcome = self.take_tasks(&mut builds);
            builds.performance.worker_seconds = started.elapsed().as_secs_f64();
            self.shared.journal().record.performance += builds.performance;
            outcome
        });
        self.broken.fetch_or(matches!(outcome, Err(Halt::Broken(_))), Ordering::Relaxed);
        outcome
    }

    fn take_tasks(&self, builds: &mut Builds) -> Result<(), Halt> {
        let (shared, replays) = (self.shared, &self.replays);
        if self.unprobed.swap(false, Ordering::Relaxed) {
            let search = Search::probe(shared, builds)?;
            self.search.get_or_init(|| search);
        }
        // Without a baseline, only the replay tells a known failure from a new one.
        let can_overlap = builds.has_baseline() && shared.plan.max_models.is_none();
        let (mut replaying, mut varying, mut searched_out) = (Duration::ZERO, Duration::ZERO, false);
        let mut stream = None;
        while !self.broken.load(Ordering::Relaxed) {
            let (started, elapsed) = (Instant::now(), shared.elapsed());
            let replayed = replays.is_complete();
            let search = self.search.get().filter(|_| !searched_out && (replayed || can_overlap));
            let has_time = |spent: Duration, share| search.is_none() || spent < elapsed.mul_f64(share);
            if has_time(replaying, SHARE_FOR_THE_REPLAY) && replays.replay_next(shared, builds)? {
                replaying += started.elapsed();
            } else if replayed && replays.follow_up(shared, builds, has_time(varying, SHARE_FOR_OLD_FIXES))? {
                varying += started.elapsed();
            } else if search.is_some() && is_timing_due(shared) && self.untimed.swap(false, Ordering::Relaxed) {
                time_the_builds(shared)?;
            } else if let Some(search) = search {
                stream = search.play_round(builds, stream)?;
                searched_out = stream.is_none();
            } else if searched_out && replayed {
                break;
            } else {
                shared.deadlines.shrinking.check()?;
                std::thread::sleep(PAUSE);
            }
            builds.forget();
        }
        Ok(())
    }
}

/// A run of a fixed number of models, and each shard but the first, goes without.
fn is_timing_due(shared: &Shared<'_>) -> bool {
    let Plan { budget, max_models, shard, .. } = shared.plan;
    max_models.is_none() && shard.index(0) == 0 && shared.elapsed() >= budget.mul_f64(SHARE_BEFORE_TIMING)
}

fn time_the_builds(shared: &Shared<'_>) -> Result<(), Halt> {
    let (Plan { budget, jobs, seed, .. }, Session { head, baseline, .. }) = (shared.plan, &shared.setup.session);
    let Some(baseline) = baseline.as_ref().filter(|baseline| baseline.dialect == head.dialect) else { return Ok(()) };
    let (meter, examples) = (shared.setup.meter.as_ref().ok(), shared.brief.examples);
    let share = (SHARE_FOR_SCREENING * jobs.get() as f64).min(MOST_SCREENING_OF_ONE_WORKER);
    let speed = Contest { head, baseline, meter, examples, seed: *seed }
        .measure(budget.mul_f64(share).min(LONGEST_SCREENING), &shared.deadlines.searching)?;
    shared.journal().evidence.speed = speed;
    Ok(())
}
