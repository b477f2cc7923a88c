//! Runs that give a result: judged by the referee, by the oracle of their analysis, or by the baseline.

use super::super::expectation::{Expectation, has_ended, wrong_answer};
use super::super::listing::listing_job;
use super::super::reading::{order_matters, question_as_run};
use super::super::voucher::Contrast;
use super::super::{Charge, Reading, Voucher, Written};
use super::{Conclusion, Hearing, Runs};
use crate::check::{self, Difference, Doubt, Failure};
use crate::constraint::Point;
use crate::language::Rule;
use crate::model::Dialect;
use crate::query::{Answer, KEEP_VARIABLES, Outcome, Question};
use crate::referee::{Declined, Referee, Tally};
use crate::subject::{Halt, Job, Output};
use crate::text::counted;
use crate::trial::Binary;
use crate::trial::analysis::differences;
use crate::trial::language::in_plain_names;

/// Where two builds may differ without either being wrong, or where the answers have been compared already.
const NO_MATTER: [&str; 3] = ["the answer", "the model statistics", "the name of the analysis"];

pub(super) fn plain_answer(output: &Output) -> Option<Answer> {
    in_plain_names(&output.outcome).answer().cloned()
}

pub(super) fn contradiction(one: &Output, other: &Output) -> Option<Point> {
    match check::compare(&plain_answer(one)?, &plain_answer(other)?, false) {
        Ok(Difference::Contradictory(point)) => Some(point),
        _ => None,
    }
}

impl Hearing<'_> {
    pub(super) fn result(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let own = match (self.reading, plain_answer(&runs.head)) {
            // A later release may know syntax and functions that we do not.
            (Reading::Forbidden(rule, error), _) if !matches!(rule, Rule::Syntax | Rule::UndeclaredFunction) => {
                let reason = format!("the manual forbids {}: {error}", rule.words());
                if let Some(wrong) = self.despite_the_mistake(&runs.head, &reason) {
                    return Ok(wrong);
                }
                let charge = self.charge(Expectation::Refused, Voucher::Reader)?;
                charge.map_or(Conclusion::Open(error.to_string()), |charge| charge.because(&reason))
            }
            (Reading::Question(question), Some(answer)) if Referee::understands(&question.property).is_ok() => {
                self.by_referee(runs, question, &answer)?
            }
            (Reading::Question(question), Some(_)) if !question.property.projection.is_empty() => {
                self.by_projection(runs, question)?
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
        let wrong = self.refuted(self.job, output, failures, Voucher::Needless);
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
        if self.builds.head.dialect() == Dialect::Synclabs && order_matters(&question.model) {
            return Err(Doubt::Declined(Declined::Unsettled(
                "updates that depend on their order, in a release before 3.4",
            )));
        }
        let budget = self.builds.head.budget.tenths(9);
        question.audit(answer, suspects, &|judged| {
            (self.progress)(format!("the referee has judged {}", counted(judged as u64, "valuation")));
            budget.stop.check().is_ok()
        })
    }

    /// Says so where the referee contradicts a maintainer's answer, which is kept all the same.
    pub(super) fn question_the_word(&self, expected: &Expectation) {
        let Some((question, answer)) = self.reading.question().zip(expected.answer()) else { return };
        let budget = self.builds.head.budget.tenths(3);
        let audit = question.audit(&answer, &[], &|_| budget.stop.check().is_ok());
        if let Some(failure) = audit.ok().and_then(|(failures, _)| failures.into_iter().next()) {
            let holds = if answer.set.contains(&failure.valuation) { "fails" } else { "holds" };
            let place = if failure.valuation.is_empty() { String::new() } else { format!(" at {}", failure.valuation) };
            (self.tell)(&format!("warning: the referee doubts the expected answer, since the property {holds}{place}"));
        }
    }

    fn refuted(&self, job: &Job, output: &Output, failures: Vec<Failure>, voucher: Voucher) -> Option<Conclusion> {
        let first = failures.first()?;
        let expected = Expectation::Referee { fault: first.fault.clone(), valuation: first.valuation.clone() };
        let (trial, flaw) = (Written { job: job.clone(), expected }, wrong_answer(first, output));
        Some(Conclusion::Wrong(Box::new(Charge { trial, flaw, voucher: Some(voucher), plain: failures })))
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
            self.refuted(self.job, &runs.head, failures, if introduced { Voucher::Baseline } else { Voucher::Needless })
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
        let output = match self.builds.head.run_briefly(&job) {
            Err(Halt::Stopped) => return Ok(None),
            output => output?,
        };
        let question = Question { options: job.options.clone(), ..question.clone() };
        let announce = |hearing: &Self| {
            (hearing.tell)(&format!(
                "IMITATOR is right as long as it drops the variables that no guard tests. With {KEEP_VARIABLES}, it is not."
            ));
            hearing.report(&format!("With {KEEP_VARIABLES} it says"), &output);
        };
        if let Outcome::Crashed(_) = output.outcome {
            announce(self);
            let (runs, reading) =
                (Runs { head: output.clone(), baseline: None }, Reading::Question(Box::new(question)));
            return Hearing {
                job: &job,
                reading: &reading,
                builds: self.builds,
                tell: self.tell,
                progress: self.progress,
            }
            .crash(&runs)
            .map(Some);
        }
        let audit = plain_answer(&output).and_then(|answer| self.audit(&question, &answer, &[]).ok());
        Ok(audit
            .and_then(|(failures, _)| self.refuted(&job, &output, failures, Voucher::Needless))
            .inspect(|_| announce(self)))
    }

    fn by_baseline(&mut self, runs: &Runs, baseline: &Output) -> Result<Conclusion, Halt> {
        let mut expectations = Vec::from_iter(Expectation::to_answer_like(baseline));
        if let (Outcome::Refused(_), None) = (&baseline.outcome, baseline.outcome.usage_error()) {
            let charge = self.charge(Expectation::Refused, Voucher::Baseline)?;
            return Ok(charge.map_or(Conclusion::Open("the baseline refuses the file".into()), |charge| {
                charge.because("the baseline refuses it")
            }));
        }
        if !has_ended(baseline) {
            return Ok(Conclusion::Open("the baseline gives no result either".into()));
        }
        if let (None, Some(build)) = (&self.job.property, &mut self.builds.baseline) {
            expectations.extend(Expectation::to_list_like(&*build.run(&listing_job(self.job))?));
        }
        let respects = differences(self.job, &runs.head, baseline).into_iter().map(|difference| difference.kind);
        let disputed = contradiction(&runs.head, baseline).is_some();
        let respects = respects.filter(|kind| !NO_MATTER.contains(&kind.as_str()) || disputed && kind == NO_MATTER[0]);
        expectations.extend(respects.filter_map(|respect| Expectation::to_write_like(baseline, &respect)));
        for expected in expectations {
            if let Some(charge) = self.charge(expected, Voucher::AsBaseline)? {
                return Ok(charge.because("so says the baseline, and imigate cannot tell which build is right"));
            }
        }
        Ok(Conclusion::Right("The two builds agree. Whether they are right is not known.".into()))
    }
}
