//! From a suspect to an observation: shrink it, confirm it, and make its witness.

use std::num::NonZeroUsize;

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::pursuit::pursue;
use super::retest::{Retest, Target};
use super::suspect::Suspect;
use crate::check::{Failure, Fault, Side};
use crate::corpus::{Origin, Witness};
use crate::record::{Baseline, Confirmed, Found, Observation, OldBug, Source};
use crate::shrink::smaller_and_canonical;
use crate::subject::{Halt, Stop, release_free_memory};
use crate::triage::Signature;

/// Where a suspect was met.
#[derive(Clone, Debug)]
pub struct Place {
    pub found: Found,
    pub origin: Origin,
    /// The sides of the check, if it wants their answers equal.
    pub rivals: Vec<Side>,
}

/// One suspect, and what is known of it so far. Each step may be cut short, and leaves it fit to be an observation.
pub struct Investigation<'p> {
    place: &'p Place,
    original: Suspect,
    pub suspect: Suspect,
    pub signature: Signature,
    pub baseline: Baseline,
    confirmed: Confirmed,
    old_bug: OldBug,
}

impl<'p> Investigation<'p> {
    pub fn open(suspect: Suspect, place: &'p Place, lab: &Lab<'_>) -> Self {
        Self {
            place,
            original: suspect.clone(),
            signature: suspect.signature(),
            suspect,
            baseline: if lab.has_baseline() { Baseline::NoAnswer } else { Baseline::Absent },
            confirmed: Confirmed::OutOfTime,
            old_bug: OldBug::None,
        }
    }

    fn target(&self) -> Target {
        Target::given(self.baseline)
    }

    pub fn ask_baseline(&mut self, lab: &mut Lab<'_>, patience: Patience) -> Result<(), Halt> {
        (self.suspect, self.baseline) = lab.ask_baseline(self.suspect.clone(), patience)?;
        Ok(())
    }

    /// Drops the options that the failure does not need, and looks for its cure.
    pub fn diagnose(&mut self, lab: &mut Lab<'_>) -> Result<(), Halt> {
        self.suspect = lab.without_options(self.suspect.clone(), self.target())?;
        self.original = self.suspect.clone();
        self.signature = lab.signature(&self.suspect)?;
        Ok(())
    }

    /// Gives the other failures that were met on the way, and whether shrinking reached its end.
    /// Afterwards the lab runs until `confirming`.
    pub fn shrink(
        &mut self,
        lab: &mut Lab<'_>,
        jobs: NonZeroUsize,
        confirming: impl FnOnce() -> Stop,
    ) -> Result<(Vec<Suspect>, bool), Halt> {
        let pursued = pursue(lab, self.suspect.clone(), self.target(), jobs);
        release_free_memory();
        if let Some(broken @ Halt::Broken(_)) = pursued.cut_short {
            return Err(broken);
        }
        (self.suspect, lab.stop) = (pursued.smallest, confirming());
        // The baseline may answer on the small model where it could not on the large one.
        self.ask_baseline(lab, Patience::Generous)?;
        self.signature = lab.signature(&self.suspect)?;
        Ok((pursued.others, pursued.cut_short.is_none()))
    }

    /// `None` if there was no failure after all.
    pub fn confirm(&mut self, lab: &mut Lab<'_>) -> Result<Option<Confirmed>, Halt> {
        let Some(confirmed) = lab.confirm(&self.suspect, self.target())? else { return Ok(None) };
        (self.suspect, self.confirmed) = confirmed;
        Ok(Some(self.confirmed))
    }

    /// Makes a crash that comes and goes a cause of its own, so that it hides none that always happens.
    pub fn set_apart_as_flaky(&mut self) {
        let fault = Fault::crash("killed by signals now and then");
        self.signature = Signature { fault, ..self.signature.clone() }.identifying_part();
        self.confirmed = Confirmed::Sometimes;
    }

    /// Whether a regression shrinks further, without regard to the baseline, to a failure that the baseline shares.
    pub fn look_for_old_bug(&mut self, lab: &mut Lab<'_>) -> Result<(), Halt> {
        // A hang and a refusal are faults only beside a baseline that answers.
        let possible = !matches!(self.suspect.fault(), Fault::Hang | Fault::Refusal);
        if !possible || (self.baseline, self.confirmed) != (Baseline::Right, Confirmed::Always) {
            return Ok(());
        }
        self.old_bug = OldBug::OutOfTime;
        let core = pursue(lab, self.suspect.clone(), Target::Head, NonZeroUsize::MIN);
        core.cut_short.map_or(Ok(()), Err)?;
        let mut shared = lab.ask_baseline(core.smallest.clone(), Patience::Generous)?.1 == Baseline::Same;
        if let Suspect::Case(failure) = &core.smallest {
            // Some old bugs depend on the order of the file, so shrinking may have stopped one step short of one.
            let mut neighbours = smaller_and_canonical(&failure.case);
            while let Some(case) = neighbours.next().filter(|_| !shared) {
                let neighbour = Suspect::Case(Failure { case, ..failure.clone() });
                if let Retest::Same(again) = lab.retest(&neighbour, Target::Head, Patience::Steady)? {
                    shared = lab.ask_baseline(again, Patience::Generous)?.1 == Baseline::Same;
                }
            }
        }
        self.old_bug = if shared { OldBug::Beneath } else { OldBug::None };
        Ok(())
    }

    pub fn observation(&self, lab: &mut Lab<'_>) -> Observation {
        let (signature, dialect) = (self.signature.clone(), lab.dialect(Role::Head));
        let origin = Origin { imitator: lab.setup.session.head.version.clone(), ..self.place.origin.clone() };
        let witness = match (&self.suspect, &self.original) {
            (Suspect::Case(failure), original) => {
                // A second command is a courtesy, which a witness can do without when time is up.
                let contrast = lab.contrast(failure, signature.cure.as_deref(), &self.place.rivals).ok().flatten();
                let original = if let Suspect::Case(original) = original { original } else { failure };
                Witness::new(failure, signature, contrast.as_ref(), original, origin, dialect)
            }
            (Suspect::Trial(flawed), original) => {
                flawed.witness(signature, &original.trial().job(dialect), origin, dialect)
            }
        };
        Observation {
            witness,
            source: Source::Search,
            baseline: self.baseline,
            confirmed: self.confirmed,
            old_bug: self.old_bug,
            found: self.place.found.clone(),
            hits: 0,
        }
    }
}
