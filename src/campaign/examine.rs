//! From a failure to a witness: recognise it, shrink it, and confirm it.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::lab::{Lab, Role, Target};
use super::ledger::{Sighting, Specimen};
use super::pace::Patience;
use super::pursuit::pursue;
use super::{Campaign, lock};
use crate::check::{Case, Failure, Fault, Side, Verdict};
use crate::corpus::{Contrast, Origin, Witness};
use crate::query::{Options, Outcome};
use crate::subject::{Halt, release_free_memory};
use crate::triage::{Lineage, Signature};

/// Fresh processes that must all show a failure before it counts.
const CONFIRMATIONS: u8 = 8;
/// Each costs the generous time limit.
const CONFIRMATIONS_OF_A_HANG: u8 = 2;

pub enum Confirmation {
    Always(Failure),
    Sometimes,
    /// No run reached a verdict, or a hang turned out to be mere slowness.
    Unproven,
}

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

    /// The signature, with the option that cures the failure.
    pub fn diagnose(&mut self, failure: &Failure) -> Result<Signature, Halt> {
        let signature = Signature::of(failure);
        for remedy in signature.remedies() {
            if self.contrast(failure, with_options(failure, |own| own.with(&remedy)))?.is_some() {
                return Ok(Signature { cure: Some(remedy.to_string()), ..signature });
            }
        }
        Ok(signature)
    }

    /// The side's outcome, if it is right where the failure is wrong.
    fn contrast(&mut self, failure: &Failure, side: Option<Side>) -> Result<Option<Contrast>, Halt> {
        let Some(side) = side.filter(|side| {
            side.rewrite.is_none() && failure.case.sides.len() == 1 && !failure.case.sides.contains(side)
        }) else {
            return Ok(None);
        };
        let questions = Case { sides: vec![side.clone()], ..failure.case.clone() }.questions().unwrap_or_default();
        let outcome = self.ask_all(Role::Head, &questions, Patience::Quick)?.pop();
        let claim = |outcome: &Outcome| outcome.answer()?.claim(&failure.valuation);
        let wrong = failure.outcomes.last().and_then(claim);
        Ok(outcome
            .filter(|outcome| claim(outcome).is_some_and(|claim| Some(claim) != wrong))
            .map(|outcome| Contrast { side, outcome }))
    }

    /// Tries the failure again in fresh processes, the later ones under other settings of the garbage collector.
    pub fn confirm(&mut self, failure: &Failure, target: Target) -> Result<Confirmation, Halt> {
        let hang = failure.fault == Fault::Hang;
        let confirmed = match self.reproduce(failure, target, Patience::Fresh)? {
            Ok(again) => again,
            Err(verdict) if hang || matches!(verdict, Verdict::Inconclusive(_)) => return Ok(Confirmation::Unproven),
            Err(_) => return Ok(Confirmation::Sometimes),
        };
        let questions = failure.case.questions().unwrap_or_default();
        for round in 1..if hang { CONFIRMATIONS_OF_A_HANG } else { CONFIRMATIONS } {
            let patience = if round < CONFIRMATIONS / 2 { Patience::Fresh } else { Patience::Shaken(round) };
            let outcomes = self.ask_all(Role::Head, &questions, patience)?;
            // A crash that only the shaking brings about says nothing about a wrong answer.
            let shaken_apart = patience != Patience::Fresh
                && failure.fault.has_valuation()
                && outcomes.iter().any(|outcome| matches!(outcome, Outcome::Crashed(_)));
            // Outcomes that have been judged once need not be judged again. Others are now in the cache.
            if outcomes != confirmed.outcomes
                && !shaken_apart
                && self.reproduce(failure, target, Patience::Generous)?.is_err()
            {
                return Ok(if hang { Confirmation::Unproven } else { Confirmation::Sometimes });
            }
        }
        Ok(Confirmation::Always(confirmed))
    }

    /// `rivals` are sides that must give the same answer, and so may serve as the second command.
    pub fn witness(
        &mut self,
        failure: &Failure,
        signature: Signature,
        rivals: &[Side],
        original: &Failure,
        origin: Origin,
    ) -> Result<Witness, Halt> {
        let cured = signature
            .cure
            .iter()
            .filter_map(|cure| cure.parse().ok())
            .map(|cure| with_options(failure, |own| own.with(&cure)));
        // The classical game is another question, with another answer.
        let plain = with_options(failure, |own| {
            own.flags().iter().filter(|flag| flag.name == "-PTG-no-forced-uncontrollables").cloned().collect()
        });
        let mut candidates: Vec<Option<Side>> = cured.chain([plain]).collect();
        candidates.extend(
            rivals
                .iter()
                .filter(|rival| failure.case.properties().all(|own| own.predicates() == rival.property.predicates()))
                .cloned()
                .map(Some),
        );
        let mut contrast = None;
        for side in candidates {
            if contrast.is_none() {
                contrast = self.contrast(failure, side)?;
            }
        }
        let head = &self.session.head;
        Ok(Witness::new(
            failure,
            signature,
            contrast.as_ref(),
            original,
            Origin { imitator: head.version.clone(), ..origin },
            head.dialect,
        ))
    }
}

/// The failing side with other options in place of its own.
fn with_options(failure: &Failure, change: impl Fn(&Options) -> Options) -> Option<Side> {
    failure.case.sides.last().map(|side| Side { options: change(&side.options), ..side.clone() })
}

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

        let rough = lab.diagnose(&failure)?;
        let share = lab.performance.triage_seconds / self.started.elapsed().as_secs_f64();
        let recognised = {
            let mut ledger = lock(&self.ledger);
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
            self.enter(Specimen { witness, lineage, flaky: true, first: sighting.clone(), hits: 1 });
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
        let signature = lab.diagnose(&shrunk.failure)?;
        if lock(&self.ledger).improves(&rough, &signature, lineage, &shrunk.failure) {
            self.file(lab, shrunk.failure, signature, lineage, (sighting, !recognised), &failure)?;
        }
        Ok(bycatch)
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
        self.enter(Specimen { witness, lineage, flaky, first: sighting.clone(), hits: uncounted.into() });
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
