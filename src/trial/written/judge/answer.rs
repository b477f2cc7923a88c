//! Runs that give a result: judged by the referee, by the oracle of their analysis, or by the baseline.

use super::super::basis::Contrast;
use super::super::expectation::{Expectation, contradiction, has_ended, plain_answer, refusal, wrong_answer};
use super::super::listing::listing_job;
use super::super::reading::{ORDER_UNSETTLED, order_matters, question_as_run, steering};
use super::super::{Basis, FileFailure, FileTrial, Reading};
use super::{Conclusion, Judge, Runs};
use crate::check::{Doubt, Failure};
use crate::constraint::Point;
use crate::model::Dialect;
use crate::query::{Answer, KEEP_VARIABLES, Outcome, Question};
use crate::referee::{Referee, Tally};
use crate::subject::{Halt, Job, Output};
use crate::text::counted;
use crate::trial::Binary;
use crate::trial::analysis::{Export, differences};

/// Where two builds may differ without either being wrong, or where the answers have been compared already.
const NO_MATTER: [&str; 3] = ["the answer", "the model statistics", "the name of the analysis"];

impl Judge<'_> {
    pub(super) fn result(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let own = match (self.reading, plain_answer(&runs.head)) {
            (Reading::Forbidden(rule, error), _) if self.reading.mistake().is_some() => {
                let reason = format!("the manual forbids {}: {error}", rule.words());
                if let Some(wrong) = self.despite_the_mistake(&runs.head, &reason) {
                    return Ok(wrong);
                }
                let failure = self.failure(Expectation::Refused, Basis::Reader)?;
                failure.map_or(Conclusion::Open(error.to_string()), |failure| failure.because(&reason))
            }
            (Reading::Question(question), Some(answer)) if Referee::understands(&question.property).is_ok() => {
                let refereed = self.by_referee(runs, question, &answer)?;
                // A reprint may get another answer, and the log may hold a strategy.
                let has_more = matches!(refereed, Conclusion::Open(_)) || self.job.options.has("-verbose");
                match (has_more && !matches!(refereed, Conclusion::Wrong(_))).then(|| self.by_oracle(runs)) {
                    Some(Ok(wrong @ Conclusion::Wrong(_))) => wrong,
                    Some(Err(broken @ Halt::Broken(_))) => return Err(broken),
                    _ => refereed,
                }
            }
            (reading, _)
                if Export::of(&self.job.options) == Some(Export::SYNTAX)
                    && let Some(error) = reading.error() =>
            {
                Conclusion::Open(format!("imigate cannot read the files: {error}"))
            }
            _ => self.by_oracle(runs)?,
        };
        match (own, &runs.baseline) {
            (Conclusion::Open(why), Some(baseline)) => {
                (self.tell)(&format!("Only the baseline can say: {why}"));
                self.by_baseline(runs, baseline)
            }
            // The oracles of other analyses leave much unchecked.
            (right @ Conclusion::Right(_), Some(baseline)) if !self.is_refereed() => {
                match self.by_baseline(runs, baseline)? {
                    wrong @ Conclusion::Wrong(_) => Ok(wrong),
                    _ => Ok(right),
                }
            }
            (own, _) => Ok(own),
        }
    }

    /// A mistake in a part that IMITATOR drops must not hide a wrong answer to the rest.
    fn despite_the_mistake(&self, output: &Output, mistake: &str) -> Option<Conclusion> {
        let (failures, tally) = self.audit(&question_as_run(self.job)?, &plain_answer(output)?, &[]).ok()?;
        (self.tell)("The files have a mistake in a part that IMITATOR drops, so the referee goes without that part.");
        (self.tell)(&tally.to_string());
        let wrong = self.refuted(self.job, output, failures, Basis::Always);
        wrong.inspect(|_| (self.tell)(&format!("warning: {mistake}")))
    }

    fn is_refereed(&self) -> bool {
        self.reading.question().is_some_and(|question| Referee::understands(&question.property).is_ok())
    }

    pub(super) fn audit(
        &self,
        question: &Question,
        answer: &Answer,
        suspects: &[Point],
    ) -> Result<(Vec<Failure>, Tally), Doubt> {
        if self.runners.head.dialect() == Dialect::Synclabs && order_matters(&question.model) {
            return Err(ORDER_UNSETTLED);
        }
        let budget = self.runners.budget.tenths(9);
        question.audit(answer, suspects, &|judged| {
            (self.progress)(format!("the referee has judged {}", counted(judged as u64, "valuation")));
            budget.stop.check().is_ok()
        })
    }

    /// Says so where the referee contradicts a maintainer's answer, which is kept all the same.
    pub(super) fn question_the_word(&self, expected: &Expectation) {
        let Some((question, answer)) = self.reading.question().zip(expected.answer()) else { return };
        let budget = self.runners.budget.tenths(3);
        let audit = question.audit(&answer, &[], &|_| budget.stop.check().is_ok());
        if let Some(failure) = audit.ok().and_then(|(failures, _)| failures.into_iter().next()) {
            let holds = if answer.set.contains(&failure.valuation) { "fails" } else { "holds" };
            let place = if failure.valuation.is_empty() { String::new() } else { format!(" at {}", failure.valuation) };
            (self.tell)(&format!("warning: the referee doubts the expected answer, since the property {holds}{place}"));
        }
    }

    fn refuted(&self, job: &Job, output: &Output, failures: Vec<Failure>, basis: Basis) -> Option<Conclusion> {
        let first = failures.first()?;
        let expected = Expectation::Referee { fault: first.fault.clone(), valuation: first.valuation.clone() };
        let (trial, flaw) = (FileTrial { job: job.clone(), expected }, wrong_answer(first, job, output));
        Some(Conclusion::Wrong(Box::new(FileFailure { plain: failures, ..FileFailure::new(trial, flaw, Some(basis)) })))
    }

    fn by_referee(&mut self, runs: &Runs, question: &Question, answer: &Answer) -> Result<Conclusion, Halt> {
        let disputed = runs.baseline.as_deref().and_then(|baseline| contradiction(&runs.head, baseline));
        let (mut failures, tally) = match self.audit(question, answer, disputed.as_slice()) {
            Ok(audit) => audit,
            Err(doubt) => return Ok(Conclusion::Open(doubt.to_string())),
        };
        (self.tell)(&tally.to_string());
        let other = runs.baseline.as_deref().and_then(plain_answer);
        let is_new = |failure: &Failure| {
            other.as_ref().is_some_and(|other| {
                other.claim(&failure.valuation) == answer.claim(&failure.valuation).map(|claim| !claim)
            })
        };
        failures.sort_by_key(|failure| !is_new(failure));
        let introduced = failures.first().is_some_and(is_new);
        if other.is_some() && !failures.is_empty() {
            (self.tell)(if introduced {
                "The baseline is right where this build is wrong."
            } else {
                "The baseline is no better there."
            });
        }
        if let Some(wrong) =
            self.refuted(self.job, &runs.head, failures, if introduced { Basis::Baseline } else { Basis::Always })
        {
            return Ok(wrong);
        }
        if !tally.is_conclusive() {
            return Ok(Conclusion::Open("the referee could not judge the valuations that decide the answer".into()));
        }
        let right = Conclusion::Right(format!(
            "Right at the {} that the referee judged.",
            counted(tally.judged as u64, "valuation")
        ));
        Ok(self.as_declared(question)?.unwrap_or(right))
    }

    /// IMITATOR drops what no guard tests, and a fault may only show on the model as it is declared.
    fn as_declared(&mut self, question: &Question) -> Result<Option<Conclusion>, Halt> {
        let (model, tested) = (&question.model, question.model.tested_names());
        let drops = model.clocks.iter().chain(&model.parameters).any(|name| !tested.contains(name));
        let Some(job) = Contrast::KeepingVariables.of(self.job).filter(|_| drops) else { return Ok(None) };
        self.runners.share_out();
        let output = match self.runners.head.run_briefly(&job) {
            Err(Halt::Stopped) => return Ok(None),
            output => output?,
        };
        let question = Question { options: steering(&job.options), ..question.clone() };
        let announce = |judge: &Self| {
            (judge.tell)(&format!(
                "IMITATOR is right as long as it drops the variables that no guard tests. With {KEEP_VARIABLES}, it is not."
            ));
            judge.report(&format!("With {KEEP_VARIABLES} it says"), &output);
        };
        if let Outcome::Crashed(_) = output.outcome {
            announce(self);
            let (runs, reading) =
                (Runs { head: output.clone(), baseline: None }, Reading::Question(Box::new(question)));
            return Judge {
                job: &job,
                reading: &reading,
                runners: self.runners,
                tell: self.tell,
                progress: self.progress,
            }
            .crash(&runs)
            .map(Some);
        }
        let audit = plain_answer(&output).and_then(|answer| self.audit(&question, &answer, &[]).ok());
        Ok(audit
            .and_then(|(failures, _)| self.refuted(&job, &output, failures, Basis::Always))
            .inspect(|_| announce(self)))
    }

    fn by_baseline(&mut self, runs: &Runs, baseline: &Output) -> Result<Conclusion, Halt> {
        let mut expectations = Vec::from_iter(Expectation::to_answer_like(baseline));
        if refusal(baseline).is_some() && baseline.outcome.usage_error().is_none() {
            let failure = self.failure(Expectation::Refused, Basis::Baseline)?;
            return Ok(failure.map_or(Conclusion::Open("the baseline refuses the file".into()), |failure| {
                failure.because("the baseline refuses it")
            }));
        }
        if !has_ended(baseline) {
            return Ok(Conclusion::Open("the baseline gives no result either".into()));
        }
        if let (Some("statespace"), Some(build)) = (self.job.options.value("-mode"), &mut self.runners.baseline) {
            expectations.extend(Expectation::to_list_like(&*build.run(&listing_job(self.job))?));
        }
        let respects = differences(self.job, &runs.head, baseline).into_iter().map(|difference| difference.kind);
        let disputed = contradiction(&runs.head, baseline).is_some();
        let respects = respects.filter(|kind| !NO_MATTER.contains(&kind.as_str()) || disputed && kind == NO_MATTER[0]);
        expectations.extend(respects.filter_map(|respect| Expectation::to_write_like(baseline, &respect)));
        for expected in expectations {
            if let Some(failure) = self.failure(expected, Basis::AsBaseline)? {
                return Ok(failure.because("so says the baseline, and imigate cannot tell which build is right"));
            }
        }
        Ok(Conclusion::Right("The two builds agree. Whether they are right is not known.".into()))
    }
}
