//! Differences from the baseline that no oracle condemns: each kind once, with a small example.

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::{Campaign, lock};
use crate::corpus::{command_line, files_of};
use crate::record::BehaviourChange;
use crate::subject::{Halt, Job};
use crate::trial::analysis::{Difference, differences};
use crate::trial::{AnyTrial, descend};

/// A kind of difference that fresh processes have not borne out this often is taken for noise.
const MOST_REFUTATIONS: u32 = 12;
const CONFIRMATIONS: usize = 3;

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
    /// `job` is the run of the trial that showed the difference.
    pub(super) fn note_change(&self, lab: &mut Lab<'_>, trial: &AnyTrial, job: &Job, kind: &str) -> Result<(), Halt> {
        {
            let mut notebook = lock(&self.notebook);
            if let Some(known) = notebook.evidence.changes.iter_mut().find(|known| known.kind == kind) {
                known.count += 1;
                return Ok(());
            }
            if notebook.refuted_changes.get(kind).is_some_and(|times| *times >= MOST_REFUTATIONS) {
                return Ok(());
            }
        }
        let Some(difference) = lab.steady_difference(job, kind)? else {
            *lock(&self.notebook).refuted_changes.entry(kind.into()).or_default() += 1;
            return Ok(());
        };
        let enter = |job: &Job, Difference { kind, diff }, count| {
            let change = BehaviourChange { kind, count, command: command_line(job), files: files_of(job), diff };
            lock(&self.notebook).evidence.add_change(change);
        };
        // At once, so that it is not lost if the budget ends, and no other worker shrinks it too.
        enter(job, difference, 1);
        self.observer.news(&format!("changed: {kind}"));
        let dialect = lab.dialect(Role::Head);
        let (smallest, cut_short) = descend(trial.clone(), |candidate| {
            lab.stop.check()?;
            Ok(lab.difference(&candidate.job(dialect), kind, Patience::Steady)?.is_some())
        });
        cut_short.map_or(Ok(()), Err)?;
        let job = smallest.job(dialect);
        lab.steady_difference(&job, kind)?.into_iter().for_each(|difference| enter(&job, difference, 0));
        Ok(())
    }
}
