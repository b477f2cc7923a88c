//! A suspect is a failure that is not yet shrunk or confirmed: of a plain case, or of another kind of trial.

use std::sync::Arc;

use crate::check::{Failure, Fault};
use crate::model::Dialect;
use crate::triage::Signature;
use crate::trial::{AnyTrial, Flawed, Ruling};

#[derive(Clone, Debug)]
pub enum Suspect {
    Case(Failure),
    Trial(Flawed),
}

impl Suspect {
    pub fn all_in(ruling: Ruling, trial: &AnyTrial) -> Vec<Self> {
        match ruling {
            Ruling::Fails(flaw) => vec![Self::Trial(Flawed { trial: trial.clone(), flaw })],
            Ruling::FailsAsCase(failures) => failures.into_iter().map(Self::Case).collect(),
            Ruling::Holds { .. } | Ruling::Inconclusive(_) => Vec::new(),
        }
    }

    pub fn fault(&self) -> &Fault {
        match self {
            Self::Case(failure) => &failure.fault,
            Self::Trial(flawed) => &flawed.flaw.fault,
        }
    }

    pub fn trial(&self) -> AnyTrial {
        match self {
            Self::Case(failure) => Arc::new(failure.case.clone()),
            Self::Trial(flawed) => flawed.trial.clone(),
        }
    }

    /// All but the cure, which takes runs to find.
    pub fn signature(&self) -> Signature {
        match self {
            Self::Case(failure) => Signature::of(failure),
            Self::Trial(flawed) => flawed.signature(),
        }
    }

    /// What was claimed and what is true.
    pub fn verdict(&self) -> String {
        match self {
            Self::Case(failure) => failure.statement().verdict,
            Self::Trial(flawed) => flawed.flaw.verdict.clone(),
        }
    }

    /// The length of its files.
    pub fn bulk(&self) -> usize {
        let job = self.trial().job(Dialect::Current);
        [&job.model].into_iter().chain(&job.property).chain(job.included.values()).map(String::len).sum()
    }

    /// Several checks may meet the same failure of one model.
    pub fn repeats(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Case(own), Self::Case(other)) => own.fault == other.fault && own.case == other.case,
            (Self::Trial(own), Self::Trial(other)) => own.flaw == other.flaw && Arc::ptr_eq(&own.trial, &other.trial),
            _ => false,
        }
    }
}
