//! The time and memory of the build against those of the baseline.
//!
//! Each workload grows until it is large enough to tell, and both builds run it once. The smallest that differ are
//! then run in turns, until [`Resource::proven_by`] has no doubt.

mod bench;
mod models;
#[cfg(test)]
mod tests;
mod workload;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use self::bench::{Bench, Processes, Round, Run, best};
use self::workload::{Workload, in_order, is_cut_off};
use crate::corpus::{command_line, files_of};
use crate::coverage::Meter;
use crate::generate::{Dice, ModelIndex, Seed};
use crate::query::Outcome;
use crate::record::{CostChange, Costs, LEAST_RUNS, Resource, Speed};
use crate::subject::{Halt, Job, Stop, Subject};
use crate::trial::analysis::differences;
use crate::trial::examples::Collection;

/// Confirming may take this many times as long. It takes nothing where no build looks slower.
const CONFIRMING: u32 = 2;
/// A process takes 10 ms to start, which hides a difference in less work than this.
const LARGE_ENOUGH: Duration = Duration::from_millis(35);
/// For one run while a workload grows, and for one of a workload that has been chosen.
const GROWING_LIMIT: Duration = Duration::from_millis(250);
const LIMIT: Duration = Duration::from_secs(2);
/// A workload that takes longer is not enlarged to make a difference plainer.
const LARGEST: Duration = Duration::from_millis(300);
/// Screening ends once so many differences are large enough to be confirmed.
const ENOUGH_SUSPECTS: usize = 5;

/// The builds to time. They read the same files.
pub(crate) struct Contest<'a> {
    pub head: &'a Subject,
    pub baseline: &'a Subject,
    /// That of the head.
    pub meter: Option<&'a Arc<Meter>>,
    pub examples: &'a [PathBuf],
    pub seed: Seed,
}

impl Contest<'_> {
    /// What is confirmed after `screening` for so long, or by `stop`.
    pub fn measure(&self, screening: Duration, stop: &Stop) -> Result<Speed, Halt> {
        let samples = Collection::read(self.examples).map(|collection| collection.samples).unwrap_or_default();
        let workloads = in_order(samples, &mut Dice::new(self.seed, ModelIndex(0), "workloads"));
        let (bench, meter) = (&mut Processes::new(self)?, self.meter.map(|it| &**it).filter(|it| it.is_aimed()));
        let mut timing = Timing { bench, meter, stop: stop.within(screening), speed: Speed::default() };
        timing.compare(&workloads, stop.within(screening * (1 + CONFIRMING)))?;
        Ok(timing.speed)
    }
}

/// A workload on which the builds seem to differ.
struct Suspect<'w> {
    workload: &'w Workload,
    size: usize,
    bytes: usize,
    resource: Resource,
    costs: Costs,
}

struct Timing<'a> {
    bench: &'a mut dyn Bench,
    /// Where there are changed lines.
    meter: Option<&'a Meter>,
    stop: Stop,
    speed: Speed,
}

/// The end of the time is no error here.
fn until_stopped(outcome: Result<(), Halt>) -> Result<(), Halt> {
    if outcome == Err(Halt::Stopped) { Ok(()) } else { outcome }
}

impl Timing<'_> {
    fn compare(&mut self, workloads: &[Workload], confirming: Stop) -> Result<(), Halt> {
        let mut suspects = Vec::new();
        until_stopped(self.screen_all(workloads, &mut suspects))?;
        self.stop = confirming;
        suspects.sort_by_key(|one| (!one.costs.is_worse(), !one.resource.is_large(one.costs), one.resource, one.bytes));
        until_stopped(suspects.iter().try_for_each(|suspect| self.confirm(suspect)))
    }

    /// Those that run the change come first.
    fn screen_all<'w>(&mut self, workloads: &'w [Workload], suspects: &mut Vec<Suspect<'w>>) -> Result<(), Halt> {
        let mut waiting: VecDeque<_> = workloads.iter().map(|workload| (workload, self.meter)).collect();
        while let Some((workload, aim)) = waiting.pop_front() {
            if let Some((meter, job)) = aim.zip(workload.job(0, self.bench.dialect()))
                && !meter.is_touched_by(&self.bench.run(Run::Trial, &job, GROWING_LIMIT, &self.stop)?.sites)
            {
                waiting.push_back((workload, None));
                continue;
            }
            suspects.extend(self.screen(workload)?);
            if suspects.iter().filter(|one| one.resource.is_large(one.costs)).count() >= ENOUGH_SUSPECTS {
                break;
            }
        }
        Ok(())
    }

    /// The first size that is large enough, and the time that the baseline then gets. `None` if it never gets there.
    fn grown(&mut self, workload: &Workload) -> Result<Option<(usize, Job, Duration)>, Halt> {
        let (mut size, mut last) = (0, Duration::ZERO);
        while let Some(job) = workload.job(size, self.bench.dialect()) {
            let output = self.bench.run(Run::Trial, &job, GROWING_LIMIT, &self.stop)?;
            if output.outcome == Outcome::Unfinished {
                // It is worth more time only if the baseline needs far less.
                return Ok(Some((size, job, GROWING_LIMIT / 2)));
            } else if output.completed && output.cpu >= LARGE_ENOUGH {
                return Ok(Some((size, job, LIMIT)));
            } else if !output.completed || workload.example().is_some() && output.cpu < last * 5 / 4 {
                break;
            }
            (size, last) = (size + 1, output.cpu);
        }
        Ok(None)
    }

    /// `None` unless both end. The builds take turns at going first, so that a machine that warms up favours neither.
    fn round(&mut self, job: &Job, number: usize, limit: Duration) -> Result<Option<Round>, Halt> {
        let mut run = |run: Run| {
            let limit = if run == Run::Baseline { limit } else { LIMIT };
            self.bench.run(run, job, limit, &self.stop).map(|output| Some(output).filter(|output| output.completed))
        };
        let order = if number.is_multiple_of(2) { [Run::Baseline, Run::Head] } else { [Run::Head, Run::Baseline] };
        let Some(first) = run(order[0])? else { return Ok(None) };
        let Some(second) = run(order[1])? else { return Ok(None) };
        let (baseline, head) = if order[0] == Run::Baseline { (first, second) } else { (second, first) };
        // Builds that explore in another order do other work before they are cut off.
        let alike = !is_cut_off(job) || differences(job, &head, &baseline).is_empty();
        Ok(alike.then_some(Round { baseline, head }))
    }

    /// Up to `most` rounds, for as long as the best runs so far are `promising`.
    fn rounds(
        &mut self,
        job: &Job,
        most: usize,
        limit: Duration,
        promising: impl Fn(&[Round]) -> bool,
    ) -> Result<Vec<Round>, Halt> {
        let mut rounds = Vec::new();
        while rounds.len() < most && (rounds.is_empty() || promising(&rounds)) {
            let Some(round) = self.round(job, rounds.len(), limit)? else { return Ok(Vec::new()) };
            rounds.push(round);
        }
        Ok(rounds)
    }

    fn screen<'w>(&mut self, workload: &'w Workload) -> Result<Vec<Suspect<'w>>, Halt> {
        let Some((size, job, limit)) = self.grown(workload)? else { return Ok(Vec::new()) };
        let bytes = files_of(&job).values().map(String::len).sum();
        let suspects = |rounds: &[Round]| -> Vec<Suspect<'w>> {
            let suspect = |resource: Resource| {
                let costs = best(rounds, resource).filter(|costs| resource.is_suspicious(*costs))?;
                Some(Suspect { workload, size, bytes, resource, costs })
            };
            Resource::ALL.into_iter().filter_map(suspect).collect()
        };
        let rounds = self.rounds(&job, 2, limit, |rounds| !suspects(rounds).is_empty())?;
        self.speed.compared += u64::from(!rounds.is_empty());
        Ok(suspects(&rounds))
    }

    /// A difference often grows with the model, so one that is too small is tried at the next size.
    fn confirm(&mut self, &Suspect { workload, mut size, resource, costs, .. }: &Suspect<'_>) -> Result<(), Halt> {
        if self.speed.changes.iter().any(|told| told.costs.is_worse() == costs.is_worse()) {
            return Ok(());
        }
        size += usize::from(!resource.is_large(costs) && workload.job(size + 1, self.bench.dialect()).is_some());
        while let Some(job) = workload.job(size, self.bench.dialect()) {
            let is_large = |rounds: &[Round]| best(rounds, resource).is_some_and(|costs| resource.is_large(costs));
            let rounds = self.rounds(&job, LEAST_RUNS, LIMIT, |rounds| rounds.len() < 2 || is_large(rounds))?;
            let measured: Vec<Costs> = rounds.iter().filter_map(|round| round.costs(resource)).collect();
            if let Some(costs) = resource.proven_by(&measured) {
                return self.report(workload, &job, resource, costs);
            }
            let is_small = rounds.iter().all(|round| round.head.cpu.max(round.baseline.cpu) < LARGEST);
            if !is_small || !best(&rounds, resource).is_some_and(|costs| resource.is_suspicious(costs)) {
                break;
            }
            size += 1;
        }
        Ok(())
    }

    fn report(&mut self, workload: &Workload, job: &Job, resource: Resource, costs: Costs) -> Result<(), Halt> {
        // What is confirmed is reported, whether or not there is time to say where it lies.
        let traced =
            self.meter.and_then(|meter| Some((meter, self.bench.run(Run::Trial, job, LIMIT, &self.stop).ok()?)));
        let lines = traced.map(|(meter, output)| meter.changed_lines(&output.sites)).unwrap_or_default();
        self.speed.add(CostChange {
            resource,
            costs,
            runs: LEAST_RUNS as u64,
            example: workload.example().map(Into::into),
            command: command_line(job),
            files: files_of(job),
            changed_lines: lines.iter().map(ToString::to_string).collect(),
        });
        Ok(())
    }
}
