//! What further runs say about one failure: whose it is, what cures it, and whether it always happens.

use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use crate::check::{Case, Failure, Fault, Side, Verdict};
use crate::corpus::{Contrast, Origin, Witness};
use crate::query::{Options, Outcome};
use crate::subject::Halt;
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

    /// Whether a law is newly broken only because one of two equally wrong answers was put right.
    pub fn is_partial_fix(&mut self, introduced: &Failure) -> Result<bool, Halt> {
        // Against the baseline the referee blamed no side, so any that it blames now was wrong before.
        Ok(introduced.fault == Fault::Disagreement
            && (self.test(&introduced.case, Target::Head, Patience::Generous, Some(introduced))?.failures().iter())
                .any(|blamed| blamed.fault != Fault::Disagreement))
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

    /// Whether a remedy gave no answer, so that the diagnosis may have missed the cure.
    pub fn cure_is_unknown(&self, failure: &Failure) -> bool {
        let sides = Signature::of(failure)
            .remedies()
            .into_iter()
            .filter_map(|remedy| with_options(failure, |own| own.with(&remedy)));
        let questions = Case { sides: sides.collect(), ..failure.case.clone() }.questions().unwrap_or_default();
        questions.iter().any(|question| self.recall(question).is_some_and(|outcome| outcome.answer().is_none()))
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
        let refuted_by = |verdict: &Verdict| {
            if hang || matches!(verdict, Verdict::Inconclusive(_)) {
                Confirmation::Unproven
            } else {
                Confirmation::Sometimes
            }
        };
        let confirmed = match self.reproduce(failure, target, Patience::Fresh)? {
            Ok(again) => again,
            Err(verdict) => return Ok(refuted_by(&verdict)),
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
                && let Err(verdict) = self.reproduce(failure, target, Patience::Generous)?
            {
                return Ok(refuted_by(&verdict));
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
pub fn with_options(failure: &Failure, change: impl Fn(&Options) -> Options) -> Option<Side> {
    failure.case.sides.last().map(|side| Side { options: change(&side.options), ..side.clone() })
}
