//! Whether a failure is the change's doing, by what the baseline says.

use std::num::NonZeroUsize;

use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use super::pursuit::pursue;
use crate::check::{Failure, Fault};
use crate::query::Outcome;
use crate::subject::Halt;
use crate::triage::Lineage;

impl Lineage {
    pub(super) fn target(self) -> Target {
        if self == Self::Introduced { Target::Regression } else { Target::Head }
    }
}

impl Lab<'_> {
    /// Asks the baseline. An introduced failure comes back with a valuation that the baseline gets right.
    pub fn lineage(&mut self, failure: Failure, patience: Patience) -> Result<(Failure, Lineage), Halt> {
        let Some(questions) = failure.case.questions().filter(|_| self.session.baseline.is_some()) else {
            return Ok((failure, Lineage::Unknown));
        };
        let baseline = self.ask_all(Role::Baseline, &questions, patience)?;
        let crashed = matches!(failure.fault, Fault::Crash(_));
        if baseline
            .iter()
            .any(|outcome| matches!(outcome, Outcome::Refused(_)) || !crashed && matches!(outcome, Outcome::Crashed(_)))
        {
            return Ok((failure, Lineage::Unknown));
        }
        // A baseline that does not finish proves nothing against the change.
        if baseline == failure.outcomes || baseline.contains(&Outcome::Unfinished) {
            return Ok((failure, Lineage::Inherited));
        }
        Ok(match self.reproduce(&failure, Target::Regression, patience.min(Patience::Generous))? {
            Ok(introduced) => (introduced, Lineage::Introduced),
            Err(_) => (failure, Lineage::Inherited),
        })
    }

    /// Whether a law is newly broken only because one of two equally wrong answers was put right.
    pub fn is_partial_fix(&mut self, introduced: &Failure) -> Result<bool, Halt> {
        // Against the baseline the referee blamed no side, so any that it blames now was wrong before.
        Ok(introduced.fault == Fault::Disagreement
            && (self.test(&introduced.case, Target::Head, Patience::Generous, Some(introduced))?.failures().iter())
                .any(|blamed| blamed.fault != Fault::Disagreement))
    }

    /// Whether a failure that is minimal for the head alone shrinks further, to one that the baseline shares.
    pub fn has_old_core(&mut self, introduced: &Failure) -> Result<bool, Halt> {
        // These are faults only beside a baseline that answers.
        if matches!(introduced.fault, Fault::Hang | Fault::Refusal) {
            return Ok(false);
        }
        let (core, _) = pursue(self, introduced.clone(), Target::Head, NonZeroUsize::MIN);
        core.cut_short.map_or(Ok(()), Err)?;
        let questions = core.failure.case.questions().unwrap_or_default();
        // A baseline that does not finish is no evidence of an old bug.
        Ok(!self.ask_all(Role::Baseline, &questions, Patience::Generous)?.contains(&Outcome::Unfinished)
            && self.lineage(core.failure, Patience::Generous)?.1 == Lineage::Inherited)
    }
}
