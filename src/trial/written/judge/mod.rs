//! Whether IMITATOR is right on a user's files. It tells each run that it makes, and concludes no more than they show.

mod answer;
mod by_oracle;
mod silence;

use std::sync::Arc;

use super::expectation::{Expectation, has_ended, refusal, said};
use super::{Basis, FileFailure, FileTrial, Reading, Runners};
use crate::check::Failure;
use crate::query::Outcome;
use crate::subject::{Halt, Job, Output};
use crate::text::{Diagnostic, truncate};
use crate::trial::{Binary, Ruling, Trial};

const LONGEST_ANSWER: usize = 2_000;

pub(crate) enum Conclusion {
    /// In a sentence that says how far this goes.
    Right(String),
    Wrong(Box<FileFailure>),
    /// A fault that shows on imigate's reprint of the files, and is not known to show on them.
    WrongReprint(Vec<Failure>),
    /// Why there is no verdict.
    Open(String),
    /// IMITATOR's complaint about its command line.
    BadUsage(String),
    /// Neither IMITATOR nor imigate takes the files.
    BadFile(Diagnostic),
}

pub(crate) struct Judge<'a> {
    pub job: &'a Job,
    pub reading: &'a Reading,
    pub runners: &'a mut Runners,
    /// Takes each fact as it becomes known.
    pub tell: &'a dyn Fn(&str),
    /// Takes what is going on.
    pub progress: &'a dyn Fn(String),
}

/// The first runs, on the files as they are.
struct Runs {
    head: Arc<Output>,
    baseline: Option<Arc<Output>>,
}

impl Judge<'_> {
    pub fn judge(&mut self) -> Result<Conclusion, Halt> {
        let runs = self.first_runs()?;
        if let Some(complaint) = runs.head.outcome.usage_error() {
            return Ok(Conclusion::BadUsage(complaint.into()));
        }
        match &runs.head.outcome {
            // A plain question must get a constraint.
            Outcome::Crashed(_) if self.reading.question().is_some() || !has_ended(&runs.head) => self.crash(&runs),
            _ if has_ended(&runs.head) => self.result(&runs),
            _ => match refusal(&runs.head) {
                Some(message) => self.refused(&runs, message),
                None => self.no_end(&runs),
            },
        }
    }

    /// Takes a maintainer's word for what is right.
    pub fn hold_to(&mut self, expected: Expectation) -> Result<Conclusion, Halt> {
        let runs = self.first_runs()?;
        if let Some(complaint) = runs.head.outcome.usage_error() {
            return Ok(Conclusion::BadUsage(complaint.into()));
        }
        self.question_the_word(&expected);
        let hangs = runs.head.outcome == Outcome::Unfinished && expected == Expectation::Accepted;
        let right = runs.baseline.clone().filter(|output| has_ended(output));
        let ending = || right.map_or(Expectation::Ends { milliseconds: 0 }, |right| Expectation::to_end_like(&right));
        let trial = FileTrial { job: self.job.clone(), expected: if hangs { ending() } else { expected } };
        Ok(match trial.judge(&mut self.runners.head)? {
            Ruling::Fails(flaw) => {
                (self.progress)("looking for what can tell whether a smaller file is wrong too".into());
                self.runners.share_out();
                let basis = match Basis::find(&trial, self.runners) {
                    Err(Halt::Stopped) => None,
                    found => found?,
                };
                Conclusion::Wrong(Box::new(FileFailure::new(trial, flaw, basis)))
            }
            Ruling::Inconclusive(doubt) => Conclusion::Open(match &runs.head.exhausted {
                Some(exhaustion) => format!("IMITATOR {exhaustion}"),
                None => doubt.to_string(),
            }),
            _ => Conclusion::Right("It does as expected.".into()),
        })
    }

    fn first_runs(&mut self) -> Result<Runs, Halt> {
        (self.progress)("waiting for IMITATOR".into());
        let head = self.runners.head.run(self.job)?;
        if head.outcome.usage_error().is_some() {
            return Ok(Runs { head, baseline: None });
        }
        self.report("IMITATOR says", &head);
        (self.progress)("waiting for the baseline".into());
        self.runners.share_out();
        let baseline = self.runners.baseline.as_mut().map(|baseline| baseline.run(self.job)).transpose()?;
        baseline.iter().for_each(|output| self.report("The baseline says", output));
        Ok(Runs { head, baseline })
    }

    fn report(&self, who: &str, output: &Output) {
        (self.tell)(&format!("{who}: {}", truncate(&said(output), LONGEST_ANSWER)));
    }

    /// The failure, if the head's run goes against the expectation.
    fn failure(&mut self, expected: Expectation, basis: Basis) -> Result<Option<FileFailure>, Halt> {
        let trial = FileTrial { job: self.job.clone(), expected };
        let Ruling::Fails(flaw) = trial.judge(&mut self.runners.head)? else { return Ok(None) };
        Ok(Some(FileFailure::new(trial, flaw, Some(basis))))
    }
}

impl FileFailure {
    /// With the reason for the expectation after the verdict.
    fn because(mut self, reason: &str) -> Conclusion {
        self.flaw.verdict = format!("{}; {reason}", self.flaw.verdict);
        Conclusion::Wrong(Box::new(self))
    }
}
