//! A user's files, as they were written: what is known of them, and how they shrink.

mod build;
mod cuts;
mod expectation;
mod hearing;
mod includes;
mod listing;
mod reading;
mod shrink;
mod tokens;
mod voucher;

use std::sync::Arc;

pub(crate) use build::{Budget, Build};
pub(crate) use expectation::{Expectation, has_ended, printed_constraint};
pub(crate) use hearing::{Conclusion, Hearing};
pub(crate) use includes::{gather, with_includes};
pub(crate) use reading::Reading;
pub(crate) use shrink::shrink;
pub(crate) use voucher::{Builds, Voucher};

use self::tokens::Tokens;
use super::{AnyTrial, Binary, Flaw, Flawed, Ruling, Stored, Traits, Trial};
use crate::check::{Failure, Fault};
use crate::model::Dialect;
use crate::query::Flag;
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::{CauseId, Family};

pub(crate) const KIND: &str = "written";

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub job: Job,
    pub expected: Expectation,
}

/// What is wrong with a run on a user's files.
#[derive(Clone, Debug)]
pub(crate) struct Charge {
    pub trial: Written,
    pub flaw: Flaw,
    /// `None` if nothing can tell whether a smaller file would be wrong too.
    pub voucher: Option<Voucher>,
    /// The faults as those of a plain case, if imigate can read the files. The first is that of `flaw`.
    pub plain: Vec<Failure>,
}

impl Charge {
    /// Whether nothing but the baseline's word stands against the run.
    pub fn is_only_a_difference(&self) -> bool {
        let unproven = self.voucher == Some(Voucher::AsBaseline) && self.flaw.fault != Fault::Hang;
        unproven || self.voucher == Some(Voucher::Baseline) && self.trial.expected == Expectation::Refused
    }
}

impl From<Charge> for Flawed {
    fn from(Charge { trial, flaw, .. }: Charge) -> Self {
        Self { trial: Arc::new(trial), flaw }
    }
}

impl Trial for Written {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let job = self.job(binary.dialect());
        Ok(self.expected.ruling(&job, &*binary.run(&job)?))
    }

    fn job(&self, _: Dialect) -> Job {
        if let Expectation::States { .. } = self.expected { listing::listing_job(&self.job) } else { self.job.clone() }
    }

    /// A step needs a [`Voucher`], which may be a second binary. So [`shrink`] takes the steps.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(std::iter::empty())
    }

    /// What the fault needs of the text is not known, so the text itself is a need: a report hides no other failure.
    fn traits(&self) -> Traits {
        let Job { model, property, included, options } = &self.job;
        let reading = Reading::of(&self.job);
        let asked = reading.question().map(|question| &question.property);
        let about_the_file = matches!(self.expected, Expectation::Accepted | Expectation::Refused);
        let keyword = || Tokens::new(property.as_ref()?).words().skip_while(|word| !word.starts_with('#')).nth(1);
        let subject =
            asked.map(|property| property.analysis()).or_else(keyword).filter(|word| word.len() > 1 && !about_the_file);
        let digest = CauseId::digest(&format!("{:?}", (model, property, included)));
        let flags = options.flags().iter().map(Flag::kind);
        Traits {
            subject: subject.unwrap_or("IMITATOR").into(),
            family: asked.map_or(Family::Reachability, Family::of),
            needs: flags.chain([format!("the file {} as written", digest.short())]).collect(),
        }
    }

    fn stored(&self) -> Stored {
        Stored::new(KIND, &self.expected)
    }
}

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    (stored.kind == KIND).then(|| match stored.read()? {
        expected @ Expectation::Answer { .. } if expected.answer().is_none() => {
            Err(Diagnostic::new("its expected answer is not a linear constraint"))
        }
        expected => Ok(Arc::new(Written { job: job.clone(), expected }) as AnyTrial),
    })
}
