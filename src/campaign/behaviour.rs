//! Differences from the baseline that no oracle condemns: each kind once, with a small example.

use std::collections::BTreeMap;
use std::time::Duration;

use super::lab::{Lab, Role};
use super::pace::{Pace, Patience};
use super::{Campaign, lock};
use crate::corpus::{command_line, files_of};
use crate::record::BehaviourChange;
use crate::subject::{Halt, Job};
use crate::trial::analysis::{Difference, differences};
use crate::trial::{AnyTrial, descend};

/// A kind of difference that fresh processes have not borne out this often is taken for noise.
const MOST_REFUTATIONS: u32 = 12;
const CONFIRMATIONS: usize = 3;
/// Examples are shrunk in the last third of the budget, or in this much of it if that is more.
const LEAST_TIME_FOR_EXAMPLES: Duration = Duration::from_secs(8);

/// Till then, the time is better spent on looking for a proof, and smaller examples come by themselves.
fn is_time_for_examples(elapsed: Duration, budget: Duration) -> bool {
    budget.saturating_sub(elapsed) <= LEAST_TIME_FOR_EXAMPLES.max(budget / 3)
}

struct Example {
    trial: AnyTrial,
    /// That of its check.
    pace: Pace,
    /// The length of its model.
    bulk: usize,
}

/// By kind of difference, the smallest trial that has shown it, until that is shrunk.
#[derive(Default)]
pub struct Examples(BTreeMap<String, Example>);

impl Lab<'_> {
    fn difference(&mut self, job: &Job, kind: &str, patience: Patience) -> Result<Option<Difference>, Halt> {
        let (head, baseline) = (self.run(Role::Head, job, patience)?, self.run(Role::Baseline, job, patience)?);
        Ok(differences(job, &head, &baseline).into_iter().find(|difference| difference.kind == kind))
    }

    /// The difference, if fresh processes show the very same each time. Chance would not.
    fn steady_difference(&mut self, job: &Job, kind: &str) -> Result<Option<Difference>, Halt> {
        let first = self.difference(job, kind, Patience::Fresh)?;
        for _ in 1..CONFIRMATIONS {
            if first.is_none() || self.difference(job, kind, Patience::Fresh)? != first {
                return Ok(None);
            }
        }
        Ok(first)
    }
}

impl Campaign<'_> {
    /// `job` is the run of the trial that showed the difference. False if its kind is not borne out.
    pub(super) fn note_change(&self, lab: &mut Lab<'_>, trial: &AnyTrial, job: &Job, kind: &str) -> Result<bool, Halt> {
        // Only the run under test changes as the trial shrinks.
        let bulk = if *job == trial.job(lab.dialect(Role::Head)) { job.model.len() } else { usize::MAX };
        let example = Example { trial: trial.clone(), pace: lab.pace.clone(), bulk };
        {
            let mut notebook = lock(&self.notebook);
            if let Some(known) = notebook.evidence.changes.iter_mut().find(|known| known.kind == kind) {
                known.count += 1;
                if let Some(waiting) = lock(&self.examples).0.get_mut(kind).filter(|waiting| bulk < waiting.bulk) {
                    *waiting = example;
                }
                return Ok(true);
            }
            if notebook.refuted_changes.get(kind).is_some_and(|times| *times >= MOST_REFUTATIONS) {
                return Ok(false);
            }
        }
        let Some(difference) = lab.steady_difference(job, kind)? else {
            *lock(&self.notebook).refuted_changes.entry(kind.into()).or_default() += 1;
            return Ok(false);
        };
        // At once, so that it is not lost if the run ends early.
        self.enter_change(job, difference, 1);
        self.observer.news(&format!("changed: {kind}"));
        lock(&self.examples).0.insert(kind.into(), example);
        Ok(true)
    }

    fn enter_change(&self, job: &Job, Difference { kind, diff }: Difference, count: u64) {
        let change = BehaviourChange { kind, count, command: command_line(job), files: files_of(job), diff };
        lock(&self.notebook).evidence.add_change(change);
    }

    pub(super) fn shrink_examples_if_due(&self, lab: &mut Lab<'_>) -> Result<(), Halt> {
        if is_time_for_examples(self.started.elapsed(), self.plan.budget) { self.shrink_examples(lab) } else { Ok(()) }
    }

    pub(super) fn shrink_examples(&self, lab: &mut Lab<'_>) -> Result<(), Halt> {
        std::iter::from_fn(|| lock(&self.examples).0.pop_first()).try_for_each(|(kind, Example { trial, pace, .. })| {
            let usual = std::mem::replace(&mut lab.pace, pace);
            let shrunk = lab.examining(|lab| self.shrink_example(lab, trial, &kind));
            lab.pace = usual;
            lab.forget();
            shrunk
        })
    }

    fn shrink_example(&self, lab: &mut Lab<'_>, trial: AnyTrial, kind: &str) -> Result<(), Halt> {
        let dialect = lab.dialect(Role::Head);
        let (smallest, cut_short) = descend(trial, |candidate| {
            lab.stop.check()?;
            Ok(lab.difference(&candidate.job(dialect), kind, Patience::Steady)?.is_some())
        });
        // What the budget cut short is still smaller than the example that stands.
        let (job, stop) = (smallest.job(dialect), std::mem::replace(&mut lab.stop, self.confirming.clone()));
        let confirmed = lab.steady_difference(&job, kind);
        lab.stop = stop;
        confirmed?.into_iter().for_each(|difference| self.enter_change(&job, difference, 0));
        cut_short.map_or(Ok(()), Err)
    }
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
}
