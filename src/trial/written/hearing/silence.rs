//! Runs that give no result: a crash, a refusal, or no end.

use super::super::expectation::{Expectation, has_ended};
use super::super::voucher::Contrast;
use super::super::{Charge, Voucher, Written};
use super::{Conclusion, Hearing, Runs};
use crate::check::{Case, Failure};
use crate::constraint::Point;
use crate::query::{Flag, KEEP_VARIABLES, Outcome};
use crate::subject::{Halt, Job};
use crate::trial::{Binary, Ruling};

/// Whether the option switches off something that may be all that ends an analysis.
fn may_prolong(flag: &Flag) -> bool {
    let weaker = matches!(flag.value.as_deref(), Some("none" | "equality" | "including"));
    weaker
        || flag.name.starts_with("-no-") && flag.name != "-no-random"
        || flag.name.starts_with("-PTG-no-")
        || flag.name == "-acyclic"
}

impl Hearing<'_> {
    pub(super) fn crash(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let Some(Ruling::Fails(mut flaw)) = Ruling::without_answer(&runs.head.outcome) else {
            return Ok(Conclusion::Open("IMITATOR gives no answer".into()));
        };
        let plain = self.reading.question().map(|question| Failure {
            case: Case::refereed(question.clone()),
            fault: flaw.fault.clone(),
            valuation: Point::default(),
            outcomes: vec![runs.head.outcome.clone()],
        });
        plain.iter().for_each(|failure| flaw.verdict = failure.statement().verdict);
        let (expected, voucher) = match &runs.baseline {
            Some(right) if has_ended(right) => (Expectation::Accepted, Voucher::Baseline),
            _ if self.reading.error().is_none() => (Expectation::NoCrash, Voucher::Reader),
            _ => (Expectation::NoCrash, Voucher::Needless),
        };
        let trial = Written { job: self.job.clone(), expected };
        Ok(Conclusion::Wrong(Box::new(Charge { trial, flaw, voucher: Some(voucher), plain: Vec::from_iter(plain) })))
    }

    pub(super) fn refusal(&mut self, runs: &Runs, message: &str) -> Result<Conclusion, Halt> {
        if let Some(error) = self.reading.error().filter(|_| self.reading.is_forbidden()) {
            if runs.baseline.as_deref().is_some_and(has_ended) {
                return Ok(Conclusion::Right(format!("Right to refuse the file, which the baseline accepts: {error}")));
            }
            return Ok(Conclusion::BadFile(error.clone()));
        }
        if runs.baseline.as_deref().is_some_and(has_ended)
            && let Some(charge) = self.charge(Expectation::Accepted, Voucher::Baseline)?
        {
            return Ok(charge.because("the baseline accepts it"));
        }
        if let Some(keeping) = Contrast::KeepingVariables.of(self.job) {
            let output = self.builds.head.run_briefly(&keeping)?;
            if has_ended(&output)
                && let Some(charge) =
                    self.charge(Expectation::Accepted, Voucher::Contrast(Contrast::KeepingVariables))?
            {
                self.report(&format!("With {KEEP_VARIABLES} it says"), &output);
                return Ok(charge.because("IMITATOR refuses it only after removing variables on its own"));
            }
        }
        if let Some(error) = self.reading.error() {
            return Ok(Conclusion::BadFile(error.clone()));
        }
        // The file may be in the syntax of another release.
        if let Some(question) = self.reading.question() {
            let reprint = self.builds.head.run(&Job::asking(question, self.builds.head.dialect()))?;
            if let Outcome::Answered(answer) = &reprint.outcome
                && let Ok((failures, _)) = self.audit(question, answer, &[])
                && !failures.is_empty()
            {
                self.report("On imigate's reprint, which is not your file, it says", &reprint);
                return Ok(Conclusion::WrongReprint(Ruling::FailsAsCase(failures), None));
            }
        }
        Ok(Conclusion::Open(format!(
            "IMITATOR refuses the file: {message}\nIf it must accept the file, `corpus add --expect accepted` keeps that as a test"
        )))
    }

    pub(super) fn no_end(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let waited = format!("{:.1} s of CPU time", runs.head.cpu.as_secs_f64());
        if let Some(right) = runs.baseline.as_deref().filter(|right| has_ended(right))
            && let Some(charge) = self.charge(Expectation::to_end_like(right), Voucher::AsBaseline)?
        {
            return Ok(charge.because(&format!(
                "it has not after {waited}, and the baseline takes {:.2} s",
                right.cpu.as_secs_f64()
            )));
        }
        let mut open = format!("IMITATOR did not finish within {waited}; a larger --budget gives it longer");
        if let Some(plainer) = Contrast::WithoutOptions.of(self.job) {
            (self.progress)("waiting for IMITATOR without the options".into());
            let right = self.builds.head.run(&plainer)?;
            self.report("Without the options it says", &right);
            let weakening = self.job.options.flags().iter().find(|flag| may_prolong(flag));
            if let Some(flag) = weakening.filter(|_| has_ended(&right)) {
                open = format!(
                    "IMITATOR did not finish within {waited}, which `{flag}` can rightly cause\n\
                     If it must end, `corpus add --expect accepted` keeps that as a test"
                );
            } else if has_ended(&right)
                && let Some(charge) =
                    self.charge(Expectation::to_end_like(&right), Voucher::Contrast(Contrast::WithoutOptions))?
            {
                let taken = right.cpu.as_secs_f64();
                return Ok(
                    charge.because(&format!("it has not after {waited}, and takes {taken:.2} s without the options"))
                );
            }
        }
        Ok(Conclusion::Open(open))
    }
}
