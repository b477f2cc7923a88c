//! What other options say about a failure: whether it needs its own, and which cure it.

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::retest::{Retest, Target};
use super::suspect::Suspect;
use crate::check::{Case, Failure, Side, game};
use crate::corpus::Contrast;
use crate::query::{Options, Outcome};
use crate::subject::Halt;
use crate::triage::Signature;

pub struct Diagnosis {
    /// With the option that cures the failure.
    pub signature: Signature,
    /// No cure was found, but a remedy gave no answer.
    pub may_miss_cure: bool,
}

impl Lab<'_> {
    /// Options seldom matter, and without them the failure is often one that is already known.
    pub fn without_options(&mut self, suspect: Suspect, target: Target) -> Result<Suspect, Halt> {
        let Suspect::Case(failure) = &suspect else { return Ok(suspect) };
        let neutral =
            with_options(failure, |own| own.flags().iter().filter(|flag| flag.is_neutral()).cloned().collect());
        let plain = Case { sides: neutral.into_iter().collect(), ..failure.case.clone() };
        if failure.case.sides.len() != 1 || plain == failure.case {
            return Ok(suspect);
        }
        let retest =
            self.retest(&Suspect::Case(Failure { case: plain, ..failure.clone() }), target, Patience::Quick)?;
        Ok(if let Retest::Same(plain) = retest { plain } else { suspect })
    }

    pub fn signature(&mut self, suspect: &Suspect) -> Result<Signature, Halt> {
        match suspect {
            Suspect::Case(failure) => Ok(self.diagnose(failure)?.signature),
            Suspect::Trial(_) => Ok(suspect.signature()),
        }
    }

    pub fn diagnose(&mut self, failure: &Failure) -> Result<Diagnosis, Halt> {
        let (signature, mut may_miss_cure) = (Signature::of(failure), false);
        let missing = &self.setup.missing_remedies;
        for remedy in signature.remedies().into_iter().filter(|remedy| !missing.contains(remedy)) {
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

    /// A second command that gets the failure right. `rivals` are sides that must give the same answer.
    pub fn contrast(
        &mut self,
        failure: &Failure,
        cure: Option<&str>,
        rivals: &[Side],
    ) -> Result<Option<Contrast>, Halt> {
        let cured = cure.and_then(|cure| cure.parse().ok()).map(|cure| with_options(failure, |own| own.with(&cure)));
        // An option that changes the rules of the game asks another question, and so it stays.
        let sets_rules = |options: Options| game(&options) != game(&Options::default());
        let plain = with_options(failure, |own| {
            own.flags().iter().filter(|&flag| sets_rules([flag.clone()].into_iter().collect())).cloned().collect()
        });
        let fitting =
            |rival: &&Side| failure.case.properties().all(|own| own.predicates() == rival.property.predicates());
        for side in cured.into_iter().chain([plain]).chain(rivals.iter().filter(fitting).cloned().map(Some)) {
            if let Some(contrast) = self.alternative(failure, side)?.filter(|tried| corrects(tried, failure)) {
                return Ok(Some(contrast));
            }
        }
        Ok(None)
    }

    /// The outcome of another side in place of the one that fails.
    fn alternative(&mut self, failure: &Failure, side: Option<Side>) -> Result<Option<Contrast>, Halt> {
        let sides = &failure.case.sides;
        let Some(side) = side.filter(|side| side.rewrite.is_none() && sides.len() == 1 && !sides.contains(side)) else {
            return Ok(None);
        };
        let questions = Case { sides: vec![side.clone()], ..failure.case.clone() }.questions().unwrap_or_default();
        Ok(self.ask_all(Role::Head, &questions, Patience::Quick)?.pop().map(|outcome| Contrast { side, outcome }))
    }
}

/// Whether the other side is right where the failure is wrong.
fn corrects(other: &Contrast, failure: &Failure) -> bool {
    let claim = |outcome: &Outcome| outcome.answer()?.claim(&failure.valuation);
    claim(&other.outcome).is_some_and(|claim_of_other| Some(claim_of_other) != failure.outcomes.last().and_then(claim))
}

/// The failing side with other options in place of its own.
fn with_options(failure: &Failure, change: impl Fn(&Options) -> Options) -> Option<Side> {
    failure.case.sides.last().map(|side| Side { options: change(&side.options), ..side.clone() })
}
