//! Whether a failure or a fix is the change's doing.

use std::num::NonZeroUsize;

use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use super::pursuit::pursue;
use crate::check::{Failure, Fault, Verdict};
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

    /// Whether a shrunk regression shrinks further, to a failure that the baseline shares.
    pub fn has_old_core(&mut self, introduced: &Failure) -> Result<bool, Halt> {
        // These are faults only beside a baseline that answers.
        if matches!(introduced.fault, Fault::Hang | Fault::Refusal) {
            return Ok(false);
        }
        let core = self.core(introduced, Target::Head)?;
        Ok(matches!(self.reproduce(&core, Target::Regression, Patience::Generous)?, Err(Verdict::Holds { .. })))
    }

    /// Whether the head is still right when a shrunk fix shrinks further. If not, it was right by luck.
    pub fn is_cured(&mut self, fix: &Failure) -> Result<bool, Halt> {
        let core = self.core(fix, Target::Baseline)?;
        Ok(self.reproduce(&core, Target::Fix, Patience::Generous)?.is_ok())
    }

    /// The failure, shrunk without regard to the other binary.
    fn core(&mut self, failure: &Failure, alone: Target) -> Result<Failure, Halt> {
        let (core, _) = pursue(self, failure.clone(), alone, NonZeroUsize::MIN);
        core.cut_short.map_or(Ok(core.failure), Err)
    }
}
