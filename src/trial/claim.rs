//! An answer must claim as much as the baseline's did. A label that claims nothing is never wrong, and never of use.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::flawed::storable;
use super::{AnyTrial, Binary, Flaw, Ruling, Stored, Traits, Trial};
use crate::check::{Doubt, Fault};
use crate::model::Dialect;
use crate::query::{Answer, Soundness};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::{Family, WEAKER_LABEL};

const KIND: &str = "claim";

/// Whether the run may rightly stop short of an exact answer: it has a limit, looks for one witness, or is warned against.
pub(crate) fn may_claim_less(job: &Job, answer: &Answer) -> bool {
    let limited = job.options.flags().iter().any(|flag| flag.name.ends_with("-limit"));
    limited || answer.warned || !job.property.as_ref().is_some_and(|property| property.contains("#synth"))
}

/// What a label claims about the true set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Label {
    Exact,
    Under,
    Over,
}

impl Label {
    fn soundness(self) -> Soundness {
        match self {
            Self::Exact => Soundness::Exact,
            Self::Under => Soundness::Under,
            Self::Over => Soundness::Over,
        }
    }

    fn is_met_by(self, answer: &Answer) -> bool {
        [Soundness::Exact, self.soundness()].contains(&answer.soundness)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Demand {
    label: Label,
    subject: String,
    family: Family,
}

#[derive(Debug)]
enum Asked {
    Trial(AnyTrial),
    /// As a witness has it.
    Job(Job),
}

#[derive(Debug)]
pub(crate) struct Claim {
    asked: Asked,
    demand: Demand,
}

impl Claim {
    /// The trial that holds the head to the baseline's label, if the head's claims less on the trial's `job`.
    pub fn lost(trial: &AnyTrial, job: &Job, head: &Answer, baseline: &Answer) -> Option<AnyTrial> {
        let label = [Label::Exact, Label::Under, Label::Over]
            .into_iter()
            .find(|label| label.soundness() == baseline.soundness)?;
        let lost = !label.is_met_by(head) && !may_claim_less(job, head) && storable(&job.options) == job.options;
        lost.then(|| Self::on(trial.clone(), label))
    }

    fn on(trial: AnyTrial, label: Label) -> AnyTrial {
        let Traits { subject, family, .. } = trial.traits();
        Arc::new(Self { asked: Asked::Trial(trial), demand: Demand { label, subject, family } })
    }
}

impl Trial for Claim {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let job = self.job(binary.dialect());
        let output = binary.run(&job)?;
        let Some(answer) = output.outcome.answer() else {
            return Ok(Ruling::without_answer(&output.outcome).unwrap_or(Ruling::Inconclusive(Doubt::NoClaim)));
        };
        if !self.demand.label.is_met_by(answer) && !may_claim_less(&job, answer) {
            let (subject, due) = (&self.demand.subject, self.demand.label.soundness().label());
            let verdict = format!(
                "`{subject}` labels its answer `{}`, where the baseline rightly said `{due}`",
                answer.soundness.label()
            );
            return Ok(Ruling::Fails(Flaw::new(
                Fault::Refusal,
                "claims less than it did",
                verdict,
                output.outcome.to_string(),
            )));
        }
        // A strong label on a wrong answer is nothing to hold a build to.
        let wrong = match &self.asked {
            Asked::Trial(trial) => matches!(trial.judge(binary)?, Ruling::Fails(_) | Ruling::FailsAsCase(_)),
            Asked::Job(_) => false,
        };
        Ok(if wrong { Ruling::Inconclusive(Doubt::Unfinished) } else { Ruling::Holds { trivial: false } })
    }

    fn job(&self, dialect: Dialect) -> Job {
        match &self.asked {
            Asked::Trial(trial) => trial.job(dialect),
            Asked::Job(job) => job.clone(),
        }
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        match &self.asked {
            Asked::Trial(trial) => Box::new(trial.smaller().map(|smaller| Self::on(smaller, self.demand.label))),
            Asked::Job(_) => Box::new(std::iter::empty()),
        }
    }

    fn traits(&self) -> Traits {
        let options = self.job(Dialect::Current).options;
        let needs = options.flags().iter().filter(|flag| !flag.is_neutral()).map(|flag| flag.kind());
        let needs = needs.chain([WEAKER_LABEL.into()]).collect();
        Traits { subject: self.demand.subject.clone(), family: self.demand.family, needs }
    }

    fn stored(&self) -> Stored {
        Stored::new(KIND, &self.demand)
    }
}

pub(super) fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    let claim = |demand| Arc::new(Claim { asked: Asked::Job(job.clone()), demand }) as AnyTrial;
    (stored.kind == KIND).then(|| stored.read().map(claim))
}
