//! From a failure to a witness: recognise it, shrink it, and confirm it.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::evidence::{Confirmation, with_options};
use super::lab::{Lab, Target};
use super::pace::Patience;
use super::pursuit::pursue;
use super::specimen::{Sighting, Specimen};
use super::{Campaign, lock};
use crate::check::{Case, Failure, Fault};
use crate::corpus::Origin;
use crate::subject::{Halt, release_free_memory};
use crate::triage::{Lineage, Signature};

impl Campaign<'_> {
    /// Puts a failure, and any other that shrinking it meets, down to a cause.
    pub(super) fn triage(&self, lab: &mut Lab<'_>, failure: Failure, sighting: &Sighting) -> Result<(), Halt> {
        let started = Instant::now();
        let outcome = self
            .examine(lab, failure, sighting)
            .and_then(|bycatch| bycatch.into_iter().try_for_each(|other| self.examine(lab, other, sighting).map(drop)));
        lab.stop = self.shrinking.clone();
        lab.performance.triage_seconds += started.elapsed().as_secs_f64();
        outcome
    }

    fn examine(&self, lab: &mut Lab<'_>, failure: Failure, sighting: &Sighting) -> Result<Vec<Failure>, Halt> {
        lab.stop = self.shrinking.clone();
        let (failure, lineage) = lab.lineage(failure, Patience::Steady)?;
        // Options seldom matter, and without them the failure is one that is already recognised.
        let plain = Case {
            sides: with_options(&failure, |own| own.flags().iter().filter(|flag| flag.is_neutral()).cloned().collect())
                .into_iter()
                .collect(),
            ..failure.case.clone()
        };
        let without_options = (failure.case.sides.len() == 1 && plain != failure.case)
            .then(|| lab.reproduce(&Failure { case: plain, ..failure.clone() }, lineage.target(), Patience::Quick));
        let failure = without_options.transpose()?.and_then(Result::ok).unwrap_or(failure);

        let rough = lab.diagnose(&failure)?.signature;
        let share = lab.performance.triage_seconds / self.started.elapsed().as_secs_f64();
        let recognised = {
            let mut ledger = lock(&self.ledger);
            if lineage == Lineage::Introduced && !failure.fault.is_bare_signal() {
                ledger.balance.debit(rough.analysis);
            }
            let recognised = ledger.recognise(&rough, lineage, sighting);
            if !ledger.deserves_shrinking(&rough, lineage, recognised, share) {
                lab.performance.unexamined_failures += u64::from(!recognised);
                return Ok(Vec::new());
            }
            recognised
        };

        // A crash that hangs on the moment of a garbage collection needs a large model, and shrinking it takes long.
        if failure.fault.is_bare_signal() && !matches!(lab.confirm(&failure, Target::Head)?, Confirmation::Always(_)) {
            // A cause of its own, so that it hides no crash that always happens.
            let signature = Signature { fault: Fault::crash("killed by signals now and then"), ..rough }.essence();
            let witness = lab.witness(&failure, signature, &[], &failure, self.origin(sighting))?;
            self.enter(Specimen { witness, lineage, flaky: true, first: sighting.clone(), hits: 1, uncovered: None });
            return Ok(Vec::new());
        }
        let (shrunk, bycatch) = pursue(lab, failure.clone(), lineage.target(), NonZeroUsize::MIN);
        release_free_memory();
        match shrunk.cut_short {
            Some(Halt::Broken(reason)) => return Err(Halt::Broken(reason)),
            // Half shrunk, a known bug could pass for a new one.
            Some(Halt::Stopped)
                if recognised || lineage != Lineage::Introduced && lock(&self.ledger).knows_kind(&rough) =>
            {
                lab.performance.unexamined_failures += u64::from(!recognised);
                return Err(Halt::Stopped);
            }
            _ => {}
        }
        lab.stop = self.confirming.clone();
        let settle = || {
            let signature = lab.diagnose(&shrunk.failure)?.signature;
            if lineage == Lineage::Introduced && lab.is_partial_fix(&shrunk.failure)? {
                lock(&self.ledger).shrunk_in_vain(&rough, lineage);
            } else if lock(&self.ledger).improves(&rough, &signature, lineage, &shrunk.failure) {
                self.file(lab, shrunk.failure, signature, lineage, (sighting, !recognised), &failure)?;
            }
            Ok(bycatch)
        };
        let outcome = settle();
        if matches!(outcome, Err(Halt::Stopped)) && !recognised {
            lab.performance.unexamined_failures += 1;
            self.leave_unconfirmed(&failure, lineage, sighting);
        }
        outcome
    }

    /// A wrong answer that the baseline gets right keeps the run from passing. A hang or a crash may be chance.
    fn leave_unconfirmed(&self, failure: &Failure, lineage: Lineage, sighting: &Sighting) {
        let message = format!(
            "the run ended before a failure in `{}` could be confirmed: {}",
            sighting.check,
            failure.statement().verdict
        );
        let may_be_excused = lock(&self.ledger).balance.has_improved(Signature::of(failure).analysis);
        let mut record = lock(&self.record);
        if lineage == Lineage::Introduced && failure.fault.has_valuation() && !may_be_excused {
            record.gaps.push(message);
        } else {
            record.warnings.push(message);
        }
    }

    /// Confirms a shrunk failure, and enters it in the ledger.
    fn file(
        &self,
        lab: &mut Lab<'_>,
        failure: Failure,
        signature: Signature,
        lineage: Lineage,
        (sighting, uncounted): (&Sighting, bool),
        original: &Failure,
    ) -> Result<(), Halt> {
        // The baseline may answer on the small model where it could not on the large one.
        let (failure, lineage) =
            if lineage == Lineage::Introduced { (failure, lineage) } else { lab.lineage(failure, Patience::Generous)? };
        let (failure, flaky) = match lab.confirm(&failure, lineage.target())? {
            Confirmation::Always(confirmed) => (confirmed, false),
            Confirmation::Sometimes => (failure, true),
            Confirmation::Unproven => return Ok(()),
        };
        let witness = lab.witness(&failure, signature, &sighting.rivals, original, self.origin(sighting))?;
        let uncovered = if lineage == Lineage::Introduced && !flaky { self.uncovered(lab, &failure)? } else { None };
        self.enter(Specimen { witness, lineage, flaky, first: sighting.clone(), hits: uncounted.into(), uncovered });
        Ok(())
    }

    fn origin(&self, sighting: &Sighting) -> Origin {
        Origin {
            check: Some(sighting.check.clone()),
            seed: Some(self.plan.seed),
            model: sighting.index,
            ..Origin::default()
        }
    }

    fn enter(&self, specimen: Specimen) {
        let mut ledger = lock(&self.ledger);
        ledger.enter(specimen);
        self.observer.findings(&ledger.findings());
    }
}
