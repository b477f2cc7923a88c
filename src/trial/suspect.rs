//! A suspect is a trial that has failed, and is not yet shrunk or confirmed. Only this file tells its kinds apart.

use std::sync::Arc;

use super::case::{self, diagnose};
use super::descend::descend_in_batches;
use super::{AnyTrial, Binary, Draw, Flaw, Flawed, Pair, Ruling, stored_in, trigger, variation};
use crate::check::{Case, Doubt, Failure, Fault, Relation};
use crate::corpus::{Manifest, Origin, Witness};
use crate::model::Dialect;
use crate::profile;
use crate::query::{Options, Outcome};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::Signature;

#[derive(Clone, Debug)]
pub(crate) struct Suspect(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Case(Failure),
    Other(Flawed),
}

/// What becomes of a suspect when it is tried again.
pub(crate) enum Retest {
    Same(Suspect),
    Other(Vec<Suspect>),
    Holds,
    Unsure(Doubt),
}

pub(crate) struct Shrunk {
    pub smallest: Suspect,
    /// The different failures that were met on the way.
    pub others: Vec<Suspect>,
    /// What ended the shrinking before its fixed point.
    pub cut_short: Option<Halt>,
}

impl From<Failure> for Suspect {
    fn from(failure: Failure) -> Self {
        Self(Kind::Case(failure))
    }
}

impl From<Flawed> for Suspect {
    fn from(flawed: Flawed) -> Self {
        Self(Kind::Other(flawed))
    }
}

impl Suspect {
    pub fn all_in(ruling: Ruling, trial: &AnyTrial) -> Vec<Self> {
        match ruling {
            Ruling::Fails(flaw) => vec![Flawed { trial: trial.clone(), flaw }.into()],
            Ruling::FailsAsCase(failures) => failures.into_iter().map(Self::from).collect(),
            Ruling::Holds { .. } | Ruling::Inconclusive(_) => Vec::new(),
        }
    }

    /// The failure that a witness stands for, with no outcome yet. `case` is what the witness reads as.
    pub fn stored(witness: &Witness, case: &Case) -> Result<Self, Diagnostic> {
        let Manifest { fault, valuation, verdict, .. } = witness.manifest.clone();
        Ok(match stored_in(witness).transpose()? {
            Some(trial) => Flawed { trial, flaw: Flaw::new(fault, "", verdict, String::new()) }.into(),
            None => Failure { case: case.clone(), fault, valuation, outcomes: Vec::new() }.into(),
        })
    }

    pub fn fault(&self) -> &Fault {
        match &self.0 {
            Kind::Case(failure) => &failure.fault,
            Kind::Other(flawed) => &flawed.flaw.fault,
        }
    }

    pub fn trial(&self) -> AnyTrial {
        match &self.0 {
            Kind::Case(failure) => Arc::new(failure.case.clone()),
            Kind::Other(flawed) => flawed.trial.clone(),
        }
    }

    /// All but the cure, which takes runs to find.
    pub fn signature(&self) -> Signature {
        let signature = match &self.0 {
            Kind::Case(failure) => Signature::of(failure),
            Kind::Other(flawed) => flawed.signature(),
        };
        trigger::narrowed(signature, &self.trial())
    }

    pub fn signature_with_cure(&self, binary: &mut dyn Binary) -> Result<Signature, Halt> {
        match &self.0 {
            Kind::Case(failure) => Ok(trigger::narrowed(diagnose::diagnose(failure, binary)?.signature, &self.trial())),
            Kind::Other(_) => Ok(self.signature()),
        }
    }

    /// The signature that a witness has on this build. That of a case follows from its files, and any other was stored.
    pub fn restate(&self, stored: &Signature, binary: &mut dyn Binary) -> Result<Signature, Halt> {
        match &self.0 {
            Kind::Case(_) => self.signature_with_cure(binary),
            Kind::Other(flawed) => Ok(Signature { fault: flawed.flaw.fault.clone(), ..stored.clone() }),
        }
    }

    /// What was claimed and what is true.
    pub fn verdict(&self) -> String {
        match &self.0 {
            Kind::Case(failure) => failure.statement().verdict,
            Kind::Other(flawed) => flawed.flaw.verdict.clone(),
        }
    }

    /// The length of its files.
    pub fn bulk(&self) -> usize {
        let job = self.trial().job(Dialect::Current);
        [&job.model].into_iter().chain(&job.property).chain(job.included.values()).map(String::len).sum()
    }

    /// Several checks may meet the same failure of one model.
    pub fn repeats(&self, earlier: &Self) -> bool {
        match (&self.0, &earlier.0) {
            (Kind::Case(own), Kind::Case(other)) => own.fault == other.fault && own.case == other.case,
            (Kind::Other(own), Kind::Other(other)) => own.flaw == other.flaw && Arc::ptr_eq(&own.trial, &other.trial),
            _ => false,
        }
    }

    pub(super) fn is_of_case(&self) -> bool {
        matches!(self.0, Kind::Case(_))
    }

    /// The same fault, to be looked for in another trial.
    pub fn in_trial(&self, trial: AnyTrial) -> Option<Self> {
        Some(match &self.0 {
            Kind::Case(failure) => Failure { case: trial.as_case()?.clone(), ..failure.clone() }.into(),
            Kind::Other(flawed) => Flawed { trial, flaw: flawed.flaw.clone() }.into(),
        })
    }

    /// The same fault, to be looked for nearby. A fix may have missed the other ways to compute the same:
    /// those that remedies choose, and one that is no longer the default.
    pub fn varied(&self, draw: &Draw<'_>) -> Option<Self> {
        let mut varied = self.in_trial(variation::of(&self.trial(), draw)?)?;
        let (dice, mut ways) =
            (&mut draw.luck.dice("remedy"), Signature { fault: Fault::TooLittle, ..self.signature() }.remedies());
        ways.extend(profile::active().undoing().map(Options::trusted));
        if let Kind::Case(Failure { case, .. }) = &mut varied.0
            && let Some(way) = dice.pick(&ways).filter(|_| dice.one_in(4))
        {
            case.sides.iter_mut().for_each(|side| side.options = side.options.with(way));
        }
        Some(varied)
    }

    /// The same fault, to be looked for one step below. Some depend on the order of the file, which shrinking keeps.
    pub fn reordered_below(&self) -> Vec<Self> {
        let Kind::Case(failure) = &self.0 else { return Vec::new() };
        let cases = crate::shrink::smaller_and_canonical(&failure.case);
        cases.map(|case| Failure { case, ..failure.clone() }.into()).collect()
    }

    /// The same fault, to be looked for without options. They seldom matter, and it then often is a known one.
    pub fn without_options(&self) -> Option<Self> {
        let Kind::Case(failure) = &self.0 else { return None };
        Some(Failure { case: diagnose::without_options(failure)?, ..failure.clone() }.into())
    }

    /// The same files without options, which a build has refused.
    pub fn refused(&self, message: String) -> Option<Self> {
        Some(match &self.0 {
            Kind::Case(failure) => {
                let mut question = failure.case.questions()?.pop()?;
                question.options = Default::default();
                let (case, outcomes) = (Case::refereed(question), vec![Outcome::Refused(message)]);
                Failure { case, fault: Fault::Refusal, valuation: Default::default(), outcomes }.into()
            }
            Kind::Other(flawed) => {
                Flawed { trial: flawed.trial.clone(), flaw: Flaw::of_silence(&Doubt::Refused(message)) }.into()
            }
        })
    }

    /// With what this build says, for a fault that is taken on trust.
    pub fn as_said_by(&self, binary: &mut dyn Binary) -> Result<Self, Halt> {
        let Kind::Case(failure) = &self.0 else { return Ok(self.clone()) };
        let outcomes = case::ask_all(binary, &failure.case.questions().unwrap_or_default())?;
        Ok(Failure { outcomes, ..failure.clone() }.into())
    }

    /// Whether another build plainly does the same, which saves judging it. `accused` is the build that has failed.
    pub fn is_shared(&self, accused: &mut dyn Binary, other: &mut dyn Binary) -> Result<bool, Halt> {
        let ends_alike = |own: &Outcome, other: &Outcome| {
            own.answer().is_none() && std::mem::discriminant(own) == std::mem::discriminant(other)
        };
        match &self.0 {
            Kind::Case(failure) => {
                let others = case::ask_all(other, &failure.case.questions().unwrap_or_default())?;
                let breaks_alike = || failure.outcomes.iter().zip(&others).any(|(own, other)| ends_alike(own, other));
                Ok(others == failure.outcomes || !failure.fault.has_valuation() && breaks_alike())
            }
            Kind::Other(Flawed { flaw, .. }) if flaw.fault.has_valuation() => Ok(false),
            Kind::Other(Flawed { trial, .. }) => {
                let other = other.run(&trial.job(other.dialect()))?;
                if other.completed {
                    return Ok(false);
                }
                let own = accused.run(&trial.job(accused.dialect()))?;
                Ok(!own.completed && ends_alike(&own.outcome, &other.outcome))
            }
        }
    }

    /// Whether another build's label makes no claim at the valuation where this answer is wrong.
    pub fn is_left_open_by(&self, other: &mut dyn Binary) -> Result<bool, Halt> {
        let Kind::Case(Failure { case, fault, valuation, .. }) = &self.0 else { return Ok(false) };
        let others = case::ask_all(other, &case.questions().unwrap_or_default())?;
        let mut answers = others.iter().filter_map(Outcome::answer);
        Ok(fault.has_valuation() && answers.any(|answer| answer.claim(valuation).is_none()))
    }

    /// Whether a law is newly broken only because one of two equally wrong answers was put right.
    pub fn is_half_a_fix(&self, head: &mut dyn Binary) -> Result<bool, Halt> {
        let Kind::Case(failure @ Failure { fault: Fault::Disagreement, .. }) = &self.0 else { return Ok(false) };
        // Against the baseline the referee blamed no side, so any that it blames now was wrong before.
        let blamed = case::verdict(&failure.case, &mut Pair { accused: head, other: None }, Some(failure))?.failures();
        Ok(blamed.iter().any(|blamed| blamed.fault != Fault::Disagreement))
    }

    pub fn retest(&self, pair: &mut Pair<'_>) -> Result<Retest, Halt> {
        let trial = self.trial();
        let ruling = match &self.0 {
            Kind::Case(failure) => case::verdict(&failure.case, pair, Some(failure))?.into(),
            Kind::Other(_) => pair.rule(&trial)?,
        };
        let mut found = match ruling {
            Ruling::Holds { .. } => return Ok(Retest::Holds),
            Ruling::Inconclusive(doubt) => return Ok(Retest::Unsure(doubt)),
            failing => Self::all_in(failing, &trial),
        };
        let same = |again: &Self| again.fault() == self.fault() && again.is_of_case() == self.is_of_case();
        Ok(match found.iter().position(same) {
            Some(at) => Retest::Same(found.swap_remove(at)),
            None => Retest::Other(found),
        })
    }

    pub fn shrink(self, pair: &mut Pair<'_>) -> Shrunk {
        match self.0 {
            Kind::Case(failure) => {
                let (crate::shrink::Shrunk { failure, cut_short }, others) = case::shrink::shrink(failure, pair);
                Shrunk { smallest: failure.into(), others: others.into_iter().map(Self::from).collect(), cut_short }
            }
            Kind::Other(flawed) => shrink_trial(flawed, pair),
        }
    }

    /// `original` is the suspect before shrinking, and `drawn` the trial in which it was met.
    pub fn witness(
        &self,
        signature: Signature,
        (original, drawn): (&Self, Option<&AnyTrial>),
        origin: Origin,
        head: &mut dyn Binary,
    ) -> Witness {
        // A second command is a courtesy, which a witness can do without when time is up.
        let dialect = head.dialect();
        match &self.0 {
            Kind::Case(failure) => {
                let law = drawn.and_then(|trial| trial.as_case()).filter(|case| case.relation == Relation::Equal);
                let rivals = law.map_or(&[][..], |case| &case.sides);
                let contrast = diagnose::contrast(failure, signature.cure.as_deref(), rivals, head).ok().flatten();
                let original = if let Kind::Case(original) = &original.0 { original } else { failure };
                Witness::new(failure, signature, contrast.as_ref(), original, origin, dialect)
            }
            Kind::Other(flawed) => {
                let mut witness = flawed.witness(signature, &original.trial().job(dialect), origin, dialect);
                witness.manifest.contrast = flawed.contrast(head).ok().flatten();
                witness
            }
        }
    }
}

/// Where the very same files fail as a plain case, it goes on with that, so that a known bug gets its usual signature.
fn shrink_trial(Flawed { trial, mut flaw }: Flawed, pair: &mut Pair<'_>) -> Shrunk {
    let files = |trial: &AnyTrial| -> Job { trial.job(Dialect::Current) };
    let is_crash = |flaw: &Flaw| matches!(flaw.fault, Fault::Crash(_));
    let (mut current, mut as_case) = (trial.clone(), None);
    let (trial, cut_short) = descend_in_batches(trial, pair.accused.width(), |batch| {
        pair.run_ahead(batch.iter().map(|trial| &**trial));
        for (position, candidate) in batch.iter().enumerate() {
            match pair.rule(candidate).map_err(Some)? {
                // Another kind of trial has other words for the same crash of the same files.
                Ruling::Fails(found)
                    if found.fault == flaw.fault
                        || found.said == flaw.said && is_crash(&found) && files(candidate) == files(&current) =>
                {
                    (current, flaw) = (candidate.clone(), found);
                    return Ok(Some(position));
                }
                Ruling::FailsAsCase(failures) if files(candidate) == files(&current) => {
                    as_case = failures.into_iter().find(|failure| failure.fault == flaw.fault);
                    as_case.as_ref().map_or(Ok(()), |_| Err(None))?;
                }
                _ => {}
            }
        }
        Ok(None)
    });
    match as_case {
        Some(failure) => Suspect::from(failure).shrink(pair),
        None => Shrunk { smallest: Flawed { trial, flaw }.into(), others: Vec::new(), cut_short: cut_short.flatten() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trial::analysis::testing::{Scripted, WINDOW, question, result};

    #[test]
    fn a_weak_label_leaves_a_failure_open_only_outside_its_set() {
        let trial: AnyTrial = Arc::new(Case::refereed(question(WINDOW, "EF(accepting)")));
        let suspect = Suspect::all_in(trial.judge(&mut Scripted::answering(&[("EF", "False")])).unwrap(), &trial);
        let is_left_open = |(set, label)| {
            let other = &mut Scripted::printing(&[("EF", "model.res", &result(set).replace("exact", label))]);
            suspect[0].is_left_open_by(other).unwrap()
        };
        let (right, weak) = ("p >= 0 & p <= 2", "possible under-approximation");
        assert_eq!([("False", weak), (right, weak), (right, "exact")].map(is_left_open), [true, false, false]);
    }
}
