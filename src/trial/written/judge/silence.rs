//! Runs that give no result: a crash, a refusal, or no end.

use super::super::basis::Contrast;
use super::super::expectation::{Expectation, has_ended, without_result};
use super::super::{Basis, FileFailure, FileTrial};
use super::{Conclusion, Judge, Runs};
use crate::check::{Case, Failure};
use crate::constraint::Point;
use crate::model::Model;
use crate::query::{Flag, KEEP_VARIABLES, Outcome};
use crate::subject::{Halt, Job};
use crate::text::Diagnostic;
use crate::trial::{Binary, Ruling};

/// Whether the option switches off something that may be all that ends an analysis.
fn may_prolong(flag: &Flag) -> bool {
    let weaker = matches!(flag.value.as_deref(), Some("none" | "equality" | "including"));
    weaker
        || flag.name.starts_with("-no-") && flag.name != "-no-random"
        || flag.name.starts_with("-PTG-no-")
        || flag.name == "-acyclic"
}

impl Judge<'_> {
    pub(super) fn crash(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let Some(Ruling::Fails(mut flaw)) = without_result(&runs.head) else {
            return Ok(Conclusion::Open("IMITATOR gives no answer".into()));
        };
        let plain = self.reading.question().map(|question| Failure {
            case: Case::refereed(question.clone()),
            fault: flaw.fault.clone(),
            valuation: Point::default(),
            outcomes: vec![runs.head.outcome.clone()],
        });
        plain.iter().for_each(|failure| flaw.verdict = failure.statement().verdict);
        let (expected, basis) = match &runs.baseline {
            Some(right) if has_ended(right) => (Expectation::Accepted, Basis::Baseline),
            _ if self.reading.error().is_none() => (Expectation::NoCrash, Basis::Reader),
            _ => (Expectation::NoCrash, Basis::Always),
        };
        let trial = FileTrial { job: self.job.clone(), expected };
        // The witness of a plain case has no place to say that the crash leaves a result.
        let plain = Vec::from_iter(plain.filter(|_| flaw.evidence.is_none()));
        Ok(Conclusion::Wrong(Box::new(FileFailure { plain, ..FileFailure::new(trial, flaw, Some(basis)) })))
    }

    pub(super) fn refused(&mut self, runs: &Runs, message: &str) -> Result<Conclusion, Halt> {
        if let Some(error) = self.reading.error().filter(|_| self.reading.is_forbidden()) {
            if runs.baseline.as_deref().is_some_and(has_ended) {
                return Ok(Conclusion::Right(format!("Right to refuse the file, which the baseline accepts: {error}")));
            }
            return Ok(Conclusion::BadFile(error.clone()));
        }
        if let Some(reason) = self.reading.missing_clock(self.job) {
            return Ok(Conclusion::BadFile(Diagnostic::new(format!("IMITATOR rightly refuses the files: {reason}"))));
        }
        if runs.head.outcome.answer().is_some()
            && let Some(model) = self.reading.model()
        {
            return self.without_start(model);
        }
        if runs.baseline.as_deref().is_some_and(has_ended)
            && let Some(failure) = self.failure(Expectation::Accepted, Basis::Baseline)?
        {
            return Ok(failure.because("the baseline accepts it"));
        }
        if let Some(keeping) = Contrast::KeepingVariables.of(self.job) {
            let output = self.runners.head.run_briefly(&keeping)?;
            if has_ended(&output)
                && let Some(failure) =
                    self.failure(Expectation::Accepted, Basis::Contrast(Contrast::KeepingVariables))?
            {
                self.report(&format!("With {KEEP_VARIABLES} it says"), &output);
                return Ok(failure.because("IMITATOR refuses it only after removing variables on its own"));
            }
        }
        if let Some(error) = self.reading.error().filter(|_| self.reading.model().is_none()) {
            return Ok(Conclusion::BadFile(error.clone()));
        }
        // The file may be in the syntax of another release.
        if let Some(question) = self.reading.question() {
            let reprint = self.runners.head.run(&Job::asking(question, self.runners.head.dialect()))?;
            if let Outcome::Answered(answer) = &reprint.outcome
                && let Ok((failures, _)) = self.audit(question, answer, &[])
                && !failures.is_empty()
            {
                self.report("On imigate's reprint, which is not your file, it says", &reprint);
                return Ok(Conclusion::WrongReprint(failures));
            }
        }
        Ok(Conclusion::Open(format!(
            "IMITATOR refuses the file: {message}\nIf it must accept the file, `corpus add --expect accepted` keeps that as a test"
        )))
    }

    /// IMITATOR refused the model for want of an initial state.
    fn without_start(&mut self, model: &Model) -> Result<Conclusion, Halt> {
        let Some(start) = model.start().simple_point() else {
            return Ok(Conclusion::Right("Right to refuse the model: no valuation has an initial state.".into()));
        };
        let place =
            if model.parameters.is_empty() { String::new() } else { format!(" at {}", start.over(&model.parameters)) };
        let failure = self.failure(Expectation::Accepted, Basis::Reader)?;
        let open = || Conclusion::Open("IMITATOR does not always refuse the file".into());
        Ok(failure.map_or_else(open, |failure| failure.because(&format!("it has an initial state{place}"))))
    }

    pub(super) fn no_end(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let waited = format!("{:.1} s of CPU time", runs.head.cpu.as_secs_f64());
        let (ending, remedy) = match &runs.head.exhausted {
            Some(exhaustion) => (exhaustion.to_string(), "a larger --budget does not help"),
            None => (format!("did not finish within {waited}"), "a larger --budget gives it longer"),
        };
        let so_far = if runs.head.exhausted.is_some() {
            format!("that took {waited}")
        } else {
            format!("it has not after {waited}")
        };
        if let Some(right) = runs.baseline.as_deref().filter(|right| has_ended(right))
            && let Some(failure) = self.failure(Expectation::to_end_like(right), Basis::AsBaseline)?
        {
            return Ok(failure.because(&format!("{so_far}, and the baseline takes {:.2} s", right.cpu.as_secs_f64())));
        }
        let mut open = format!("IMITATOR {ending}; {remedy}");
        if let Some(plainer) = Contrast::WithoutOptions.of(self.job) {
            (self.progress)("waiting for IMITATOR without the options".into());
            self.runners.share_out();
            let right = self.runners.head.run(&plainer)?;
            self.report("Without the options it says", &right);
            let weakening = self.job.options.flags().iter().find(|flag| may_prolong(flag));
            if let Some(flag) = weakening.filter(|_| has_ended(&right)) {
                open = format!(
                    "IMITATOR {ending}, which `{flag}` can rightly cause\n\
                     If it must end, `corpus add --expect accepted` keeps that as a test"
                );
            } else if has_ended(&right)
                && let Some(failure) =
                    self.failure(Expectation::to_end_like(&right), Basis::Contrast(Contrast::WithoutOptions))?
            {
                let taken = right.cpu.as_secs_f64();
                return Ok(failure.because(&format!("{so_far}, and takes {taken:.2} s without the options")));
            }
        }
        Ok(Conclusion::Open(open))
    }
}
