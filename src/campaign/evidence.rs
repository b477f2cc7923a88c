//! What further runs say about one failure: what cures it, and whether it always happens.

use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use crate::check::{Case, Failure, Fault, Side, Verdict};
use crate::corpus::{Contrast, Origin, Witness};
use crate::query::{Options, Outcome};
use crate::subject::Halt;
use crate::triage::Signature;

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

pub struct Diagnosis {
    /// With the option that cures the failure.
    pub signature: Signature,
    /// No cure was found, but a remedy gave no answer.
    pub may_miss_cure: bool,
}

impl Lab<'_> {
    pub fn diagnose(&mut self, failure: &Failure) -> Result<Diagnosis, Halt> {
        let (signature, mut may_miss_cure) = (Signature::of(failure), false);
        for remedy in signature.remedies() {
            match self.alternative(failure, with_options(failure, |own| own.with(&remedy)))? {
                Some(tried) if corrects(&tried, failure) => {
                    let signature = Signature { cure: Some(remedy.to_string()), ..signature };
                    return Ok(Diagnosis { signature, may_miss_cure: false });
                }
                tried => may_miss_cure |= tried.is_some_and(|tried| tried.outcome.answer().is_none()),
            }
        }
        Ok(Diagnosis { signature, may_miss_cure })
    }

    /// The outcome of another side in place of the one that fails.
    fn alternative(&mut self, failure: &Failure, side: Option<Side>) -> Result<Option<Contrast>, Halt> {
        let Some(side) = side.filter(|side| {
            side.rewrite.is_none() && failure.case.sides.len() == 1 && !failure.case.sides.contains(side)
        }) else {
            return Ok(None);
        };
        let questions = Case { sides: vec![side.clone()], ..failure.case.clone() }.questions().unwrap_or_default();
        Ok(self.ask_all(Role::Head, &questions, Patience::Quick)?.pop().map(|outcome| Contrast { side, outcome }))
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
                contrast = self.alternative(failure, side)?.filter(|tried| corrects(tried, failure));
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

/// Whether the other side is right where the failure is wrong.
fn corrects(other: &Contrast, failure: &Failure) -> bool {
    let claim = |outcome: &Outcome| outcome.answer()?.claim(&failure.valuation);
    claim(&other.outcome).is_some_and(|claim_of_other| Some(claim_of_other) != failure.outcomes.last().and_then(claim))
}

/// The failing side with other options in place of its own.
pub fn with_options(failure: &Failure, change: impl Fn(&Options) -> Options) -> Option<Side> {
    failure.case.sides.last().map(|side| Side { options: change(&side.options), ..side.clone() })
}
