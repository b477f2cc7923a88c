//! The steps of an investigation: ask the baseline, shrink, confirm, and make the witness.

use super::{ask_baseline, confirm};
use crate::campaign::execute::{Builds, Patience, Role, Target};
use crate::campaign::setup::Setup;
use crate::check::{CheckName, Fault};
use crate::corpus::Origin;
use crate::coverage::Pointer;
use crate::record::{Baseline, Confirmed, Found, Observation, OldBug, Source};
use crate::subject::{Halt, Stop, release_free_memory};
use crate::triage::Signature;
use crate::trial::{self, AnyTrial, Retest, Shrunk, Suspect};

/// Where a suspect was met.
pub struct Place<'s> {
    pub found: Found,
    pub origin: Origin,
    /// The trial of the search, of which the suspect may be a part.
    pub drawn: Option<AnyTrial>,
    pub source: Option<&'s trial::Source>,
}

impl Place<'_> {
    pub fn outside_the_search(check: CheckName, origin: Origin) -> Self {
        Self { found: Found { check, ordinal: 0, seconds: 0.0 }, origin, drawn: None, source: None }
    }
}

/// One suspect, and what is known of it so far. Each step may be cut short, and leaves it fit to be an observation.
pub struct Investigation<'p> {
    pub place: &'p Place<'p>,
    original: Suspect,
    pub suspect: Suspect,
    pub signature: Signature,
    pub baseline: Baseline,
    pub confirmed: Confirmed,
    pub old_bug: OldBug,
}

impl<'p> Investigation<'p> {
    pub fn open(suspect: Suspect, place: &'p Place<'p>, builds: &Builds) -> Self {
        Self {
            place,
            original: suspect.clone(),
            signature: suspect.signature(),
            suspect,
            baseline: if builds.has_baseline() { Baseline::NoAnswer } else { Baseline::Absent },
            confirmed: Confirmed::OutOfTime,
            old_bug: OldBug::None,
        }
    }

    /// Shrinking keeps a failure that the baseline does not share so.
    fn target(&self) -> Target {
        if matches!(self.baseline, Baseline::Right | Baseline::Refuses) { Target::Regression } else { Target::Head }
    }

    pub fn ask_baseline(&mut self, builds: &mut Builds, patience: Patience) -> Result<(), Halt> {
        (self.suspect, self.baseline) = ask_baseline(builds, self.suspect.clone(), patience)?;
        Ok(())
    }

    fn look_for_cure(&mut self, builds: &mut Builds) -> Result<(), Halt> {
        self.signature = builds.with_head(Patience::Quick, |head| self.suspect.signature_with_cure(head))?;
        Ok(())
    }

    /// Drops the options that the failure does not need, and looks for its cure.
    pub fn diagnose(&mut self, builds: &mut Builds) -> Result<(), Halt> {
        if let Some(plain) = self.suspect.without_options()
            && let Retest::Same(plain) = builds.retest(&plain, self.target(), Patience::Quick)?
        {
            (self.original, self.suspect) = (plain.clone(), plain);
            // A baseline that lacks an option may answer without it.
            self.ask_baseline(builds, Patience::Steady)?;
        }
        self.look_for_cure(builds)
    }

    /// Gives the other failures that were met on the way, and whether shrinking reached its end.
    /// Afterwards the builds run until `confirming`.
    pub fn shrink(
        &mut self,
        builds: &mut Builds,
        confirming: impl FnOnce() -> Stop,
    ) -> Result<(Vec<Suspect>, bool), Halt> {
        let Shrunk { smallest, others, cut_short } = shrunk(builds, &self.suspect, self.target())?;
        if let Some(broken @ Halt::Broken(_)) = cut_short {
            return Err(broken);
        }
        builds.stop_at(&confirming());
        self.settle_on(builds, smallest)?;
        Ok((others, cut_short.is_none()))
    }

    /// For a failure that is of no use half shrunk.
    pub fn shrink_fully(&mut self, builds: &mut Builds) -> Result<(), Halt> {
        let Shrunk { smallest, cut_short, .. } = shrunk(builds, &self.suspect, self.target())?;
        cut_short.map_or_else(|| self.settle_on(builds, smallest), Err)
    }

    /// What is said of the baseline must be true of the files that are shown, so it is asked again.
    fn settle_on(&mut self, builds: &mut Builds, smallest: Suspect) -> Result<(), Halt> {
        self.suspect = smallest;
        self.ask_baseline(builds, Patience::Generous)?;
        self.look_for_cure(builds)
    }

    /// `None` if there was no failure after all.
    pub fn confirm(&mut self, builds: &mut Builds) -> Result<Option<Confirmed>, Halt> {
        let Some(confirmed) = confirm(builds, &self.suspect, self.target())? else { return Ok(None) };
        (self.suspect, self.confirmed) = confirmed;
        Ok(Some(self.confirmed))
    }

    /// Makes a crash that comes and goes a cause of its own, so that it hides none that always happens.
    pub fn set_apart_as_flaky(&mut self) {
        let fault = Fault::crash("killed by signals now and then");
        self.signature = Signature { fault, ..self.signature.clone() }.identifying_part();
        self.confirmed = Confirmed::Sometimes;
    }

    pub fn observation(&self, builds: &mut Builds) -> Observation {
        let origin = Origin { imitator: builds.head().version.clone(), ..self.place.origin.clone() };
        let earlier = (&self.original, self.place.drawn.as_ref());
        let witness =
            builds.with_head(Patience::Quick, |it| self.suspect.witness(self.signature.clone(), earlier, origin, it));
        Observation {
            witness,
            source: Source::Search,
            baseline: self.baseline,
            confirmed: self.confirmed,
            old_bug: self.old_bug,
            advisory: self.place.drawn.as_ref().is_some_and(|trial| trial.is_advisory()),
            found: self.place.found.clone(),
            hits: 0,
        }
    }

    /// Which changed lines it runs, where there are any to measure. They count as tested.
    pub fn pointer(&self, setup: &Setup, builds: &mut Builds) -> Option<Pointer> {
        let meter = setup.meter.as_ref().ok().filter(|meter| meter.is_aimed() && self.baseline != Baseline::Same)?;
        // Its last run was a fresh process, which is not measured.
        builds.forget();
        let job = self.suspect.trial().job(builds.dialect(Role::Head));
        let output = builds.run(Role::Head, &job, Patience::Steady).ok()?;
        meter.credit(&output.sites);
        Some(Pointer { changed_lines: meter.changed_lines(&output.sites) })
    }
}

pub(super) fn shrunk(builds: &mut Builds, suspect: &Suspect, target: Target) -> Result<Shrunk, Halt> {
    let shrunk = builds.with(target, Patience::Steady, |pair| Ok(suspect.clone().shrink(pair)));
    release_free_memory();
    shrunk
}
