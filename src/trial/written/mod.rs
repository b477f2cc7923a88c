//! A user's files, as they were written: what is known of them, and how they shrink.

mod basis;
pub(crate) mod cuts;
mod expectation;
mod exports;
mod includes;
mod judge;
mod listing;
mod oracle;
mod reading;
mod runners;
mod shrink;
mod tokens;

use std::sync::Arc;

pub(crate) use basis::Basis;
pub(crate) use expectation::{Expectation, RESULT_BEFORE_CRASH, has_ended, printed_constraint};
pub(crate) use includes::{gather, with_includes};
pub(crate) use judge::{Conclusion, Judge};
pub(crate) use oracle::reprint;
pub(crate) use reading::Reading;
pub(crate) use runners::{Budget, Runners};
use serde::{Deserialize, Serialize};
pub(crate) use shrink::{shrink, smaller_jobs};
pub(crate) use tokens::Tokens;

use super::analysis::{Export, exemplifies};
use super::{AnyTrial, Binary, Flaw, Flawed, Ruling, Stored, Traits, Trial};
use crate::check::{Doubt, Failure, Fault};
use crate::model::Dialect;
use crate::query::{Flag, Options};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::triage::{CauseId, Family, compose_title};

pub(crate) const KIND: &str = "written";
/// Starts the need that is the text itself.
const THE_FILE: &str = "the file ";

/// Files that are run as they are, and what must be so of that run.
#[derive(Clone, Debug)]
pub(crate) struct FileTrial {
    pub job: Job,
    pub expected: Expectation,
}

#[derive(Serialize, Deserialize)]
struct Data {
    #[serde(flatten)]
    expected: Expectation,
    /// The options that print or export, which a witness's command cannot hold.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    printing: String,
}

/// The same fault on imigate's reprint of the files.
#[derive(Clone, Debug)]
pub(crate) enum OnReprint {
    Cases(Vec<Failure>),
    Trial(Flawed),
}

/// What is wrong with a run on a user's files.
#[derive(Clone, Debug)]
pub(crate) struct FileFailure {
    pub trial: FileTrial,
    pub flaw: Flaw,
    /// `None` if nothing can tell whether a smaller file would be wrong too.
    pub basis: Option<Basis>,
    /// The faults as those of a plain case, if imigate can read the files. The first is that of `flaw`.
    pub plain: Vec<Failure>,
    pub reprint: Option<OnReprint>,
}

impl FileFailure {
    pub fn new(trial: FileTrial, flaw: Flaw, basis: Option<Basis>) -> Self {
        Self { trial, flaw, basis, plain: Vec::new(), reprint: None }
    }

    /// Without the digest of the text, which tells causes apart and says nothing to a reader.
    pub fn title(&self) -> String {
        let Traits { subject, needs, .. } = self.trial.traits();
        let options: Vec<String> = needs.into_iter().filter(|need| !need.starts_with(THE_FILE)).collect();
        compose_title(&subject, &self.flaw.does, &options, self.flaw.said.strip_prefix("crashed: ").unwrap_or_default())
    }

    /// Whether nothing but the baseline's word stands against the run.
    pub fn is_only_a_difference(&self) -> bool {
        let unproven = self.basis == Some(Basis::AsBaseline) && self.flaw.fault != Fault::Hang;
        unproven || self.basis == Some(Basis::Baseline) && self.trial.expected == Expectation::Refused
    }
}

impl From<FileFailure> for Flawed {
    fn from(FileFailure { trial, flaw, .. }: FileFailure) -> Self {
        Self { trial: Arc::new(trial), flaw }
    }
}

impl Trial for FileTrial {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        if self.expected == Expectation::Oracle {
            return Ok(match oracle::judge(&self.job, binary)? {
                // That says nothing of these files.
                Ruling::FailsAsCase(_) => Ruling::Inconclusive(Doubt::NoClaim),
                ruling => ruling,
            });
        }
        let job = self.job(binary.dialect());
        Ok(self.expected.ruling(&job, &*binary.run(&job)?))
    }

    fn job(&self, _: Dialect) -> Job {
        match self.expected {
            Expectation::States { .. } => listing::listing_job(&self.job),
            Expectation::Oracle => oracle::run_under_test(&self.job),
            _ => self.job.clone(),
        }
    }

    /// A step needs a [`Basis`], which may be a second binary. So [`shrink`] takes the steps.
    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(std::iter::empty())
    }

    /// What the fault needs of the text is not known, so the text itself is a need: a report hides no other failure.
    fn traits(&self) -> Traits {
        let Job { model, property, included, options } = &self.job;
        let reading = Reading::of(&self.job);
        let asked = reading.question().map(|question| &question.property);
        let about_the_file =
            matches!(self.expected, Expectation::Accepted | Expectation::Refused) || Export::of(options).is_some();
        let keyword = || Tokens::new(property.as_ref()?).words().skip_while(|word| !word.starts_with('#')).nth(1);
        let mode = property.as_deref().is_some_and(exemplifies).then_some("#exemplify");
        let subject = mode
            .or(asked.map(|property| property.analysis()))
            .or_else(keyword)
            .filter(|word| word.len() > 1 && !about_the_file);
        let digest = CauseId::digest(&format!("{:?}", (model, property, included)));
        let flags = options.flags().iter().map(Flag::kind);
        Traits {
            subject: subject.unwrap_or("IMITATOR").into(),
            family: asked.map_or(Family::Reachability, Family::of),
            needs: flags.chain([format!("{THE_FILE}{} as written", digest.short())]).collect(),
        }
    }

    fn stored(&self) -> Stored {
        let steering = reading::steering(&self.job.options);
        let printing: Options =
            self.job.options.flags().iter().filter(|flag| !steering.flags().contains(flag)).cloned().collect();
        Stored::new(KIND, &Data { expected: self.expected.clone(), printing: printing.to_string() })
    }
}

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    (stored.kind == KIND).then(|| {
        let Data { expected, printing } = stored.read()?;
        if matches!(expected, Expectation::Answer { .. }) && expected.answer().is_none() {
            return Err(Diagnostic::new("its expected answer is not a linear constraint"));
        }
        // A witness may come from an issue, so it gets no other option past the check of its command.
        let printing = Options::of_user(&printing).ok().filter(|options| reading::steering(options).is_empty());
        let printing =
            printing.ok_or_else(|| Diagnostic::new("its `printing` has an option that does more than print"))?;
        let job = Job { options: job.options.with(&printing), ..job.clone() };
        Ok(Arc::new(FileTrial { job, expected }) as AnyTrial)
    })
}
