//! Differences from the baseline that no oracle condemns: each kind once, with a small example.

use std::collections::{BTreeMap, HashMap};
use std::sync::Mutex;
use std::time::Duration;

use crate::campaign::execute::{Builds, PaceKey, Patience, Role};
use crate::campaign::shared::{Shared, lock};
use crate::campaign::tuning::{LEAST_TIME_FOR_EXAMPLES, MOST_REFUTATIONS};
use crate::corpus::{command_line, files_of};
use crate::record::BehaviourChange;
use crate::subject::{Halt, Job};
use crate::trial::analysis::{Difference, differences};
use crate::trial::{AnyTrial, descend};

const CONFIRMATIONS: usize = 3;

/// Till then, the time is better spent on looking for a proof, and smaller examples come by themselves.
pub fn is_time_for_examples(elapsed: Duration, budget: Duration) -> bool {
    budget.saturating_sub(elapsed) <= LEAST_TIME_FOR_EXAMPLES.max(budget / 3)
}

/// Whether to try fresh processes on a kind of difference that has been seen so often, and never borne out.
fn deserves_a_try(sightings: u32) -> bool {
    sightings <= MOST_REFUTATIONS || sightings.is_multiple_of(MOST_REFUTATIONS)
}

struct Example {
    trial: AnyTrial,
    pace: PaceKey,
    /// The length of its model.
    bulk: usize,
}

#[derive(Default)]
pub struct Differences {
    /// By kind, the smallest trial that has shown it, until that is shrunk.
    examples: Mutex<BTreeMap<String, Example>>,
    /// By kind, how often it was seen before it was confirmed.
    sightings: Mutex<HashMap<String, u32>>,
}

impl Differences {
    /// `job` is the run of the trial that showed the difference. False if its kind is not borne out.
    pub fn note(
        &self,
        shared: &Shared<'_>,
        builds: &mut Builds,
        trial: &AnyTrial,
        job: &Job,
        kind: &str,
    ) -> Result<bool, Halt> {
        // Only the run under test changes as the trial shrinks.
        let bulk = if *job == trial.job(builds.dialect(Role::Head)) { job.model.len() } else { usize::MAX };
        let example = Example { trial: trial.clone(), pace: builds.pace(), bulk };
        if let Some(known) = shared.journal().evidence.changes.iter_mut().find(|known| known.kind == kind) {
            known.count += 1;
            if let Some(waiting) = lock(&self.examples).get_mut(kind).filter(|waiting| bulk < waiting.bulk) {
                *waiting = example;
            }
            return Ok(true);
        }
        let sightings = *lock(&self.sightings).entry(kind.into()).and_modify(|times| *times += 1).or_insert(1);
        if !deserves_a_try(sightings) {
            shared.journal().evidence.unsteady.insert(kind.into());
            return Ok(false);
        }
        let Some(difference) = steady_difference(builds, job, kind)? else { return Ok(false) };
        // At once, so that it is not lost if the run ends early.
        enter(shared, job, difference, 1);
        shared.observer.news(&format!("changed: {kind}"));
        lock(&self.examples).insert(kind.into(), example);
        Ok(true)
    }

    pub fn shrink_examples(&self, shared: &Shared<'_>, builds: &mut Builds) -> Result<(), Halt> {
        std::iter::from_fn(|| lock(&self.examples).pop_first()).try_for_each(|(kind, Example { trial, pace, .. })| {
            builds.pace_for(pace);
            builds.investigating(|builds| shrink_example(shared, builds, trial, &kind))
        })
    }
}

fn difference(builds: &mut Builds, job: &Job, kind: &str, patience: Patience) -> Result<Option<Difference>, Halt> {
    let (head, baseline) = builds.with_both(patience, |head, baseline| Ok((head.run(job)?, baseline.run(job)?)))?;
    Ok(differences(job, &head, &baseline).into_iter().find(|difference| difference.kind == kind))
}

/// The difference, if fresh processes show the very same each time. Chance would not.
fn steady_difference(builds: &mut Builds, job: &Job, kind: &str) -> Result<Option<Difference>, Halt> {
    let first = difference(builds, job, kind, Patience::Fresh)?;
    for _ in 1..CONFIRMATIONS {
        if first.is_none() || difference(builds, job, kind, Patience::Fresh)? != first {
            return Ok(None);
        }
    }
    Ok(first)
}

fn enter(shared: &Shared<'_>, job: &Job, Difference { kind, diff }: Difference, count: u64) {
    let change = BehaviourChange { kind, count, command: command_line(job), files: files_of(job), diff };
    shared.journal().evidence.add_change(change);
}

fn shrink_example(shared: &Shared<'_>, builds: &mut Builds, trial: AnyTrial, kind: &str) -> Result<(), Halt> {
    let dialect = builds.dialect(Role::Head);
    let (smallest, cut_short) =
        descend(trial, |smaller| Ok(difference(builds, &smaller.job(dialect), kind, Patience::Steady)?.is_some()));
    // What the budget cut short is still smaller than the example that stands.
    let (job, stop) = (smallest.job(dialect), builds.stop().clone());
    builds.stop_at(&shared.deadlines.confirming);
    let confirmed = steady_difference(builds, &job, kind);
    builds.stop_at(&stop);
    confirmed?.into_iter().for_each(|difference| enter(shared, &job, difference, 0));
    cut_short.map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn examples_wait_for_the_end_of_a_long_run_and_not_at_all_in_a_short_one() {
        let is_time =
            |(elapsed, budget)| is_time_for_examples(Duration::from_secs(elapsed), Duration::from_secs(budget));
        assert_eq!([(39, 60), (40, 60), (11, 20), (12, 20), (0, 8)].map(is_time), [false, true, false, true, true]);
    }

    #[test]
    fn a_kind_that_looked_like_noise_is_never_given_up() {
        assert_eq!([1, 12, 13, 24, 1_200].map(deserves_a_try), [true, true, false, true, true]);
    }
}
