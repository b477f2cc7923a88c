//! Results that are more than a plain answer: optima, tiles, listings, example runs, projections and exports.

use super::super::expectation::{Expectation, contradiction};
use super::super::{Basis, FileFailure, FileTrial, OnReprint, oracle};
use super::{Conclusion, Judge, Runs};
use crate::check::Doubt;
use crate::referee::Referee;
use crate::subject::Halt;
use crate::trial::analysis::{Export, StandIn};
use crate::trial::{Binary, Flaw, Flawed, Ruling};

impl Judge<'_> {
    pub(super) fn by_oracle(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        (self.progress)("checking the result".into());
        self.runners.share_out();
        Ok(match oracle::judge(self.job, &mut self.runners.head)? {
            Ruling::Fails(flaw) => {
                let reprint = self.same_on_reprint(runs, &flaw)?;
                let trial = FileTrial { job: self.job.clone(), expected: Expectation::Oracle };
                Conclusion::Wrong(Box::new(FileFailure {
                    reprint,
                    ..FileFailure::new(trial, flaw, Some(Basis::Always))
                }))
            }
            Ruling::FailsAsCase(failures) => Conclusion::WrongReprint(failures),
            Ruling::Inconclusive(doubt) => Conclusion::Open(self.why_unjudged(&doubt)),
            // The answer `False` is trivial to the search, and has been judged like any other.
            Ruling::Holds { trivial: true } if runs.head.outcome.answer().is_none() => {
                Conclusion::Open("imigate's checks found nothing to test in it".into())
            }
            Ruling::Holds { .. } => Conclusion::Right(self.how_far_right().into()),
        })
    }

    /// A fault that the reprint shows too is not one of reading the files, and shrinks best as a model.
    fn same_on_reprint(&mut self, runs: &Runs, own: &Flaw) -> Result<Option<OnReprint>, Halt> {
        let Some(trial) = oracle::reprint(self.job) else { return Ok(None) };
        let mut binary = StandIn::new(&mut self.runners.head);
        let mut ask = || Ok((binary.run(&trial.job(binary.dialect()))?, trial.judge(&mut binary)?));
        Ok(match ask() {
            Err(Halt::Stopped) => None,
            Err(broken) => return Err(broken),
            Ok((output, _)) if contradiction(&runs.head, &output).is_some() => None,
            Ok((_, Ruling::Fails(flaw))) if flaw.fault == own.fault => Some(OnReprint::Trial(Flawed { trial, flaw })),
            Ok((_, Ruling::FailsAsCase(failures))) => Some(OnReprint::Cases(failures)),
            Ok(_) => None,
        })
    }

    fn how_far_right(&self) -> &'static str {
        let projects = self.reading.question().is_some_and(|question| !question.property.projection.is_empty());
        match Export::of(&self.job.options) {
            Some(Export::SYNTAX) => "Right to accept the file: imigate finds it valid too.",
            Some(Export::MODEL) => {
                "Right as far as imigate checks: the export reads back, and shows no other answer or state."
            }
            Some(Export::PROPERTY) => {
                "Right as far as imigate checks: the export reads back, and gets the same answer."
            }
            Some(_) => {
                "Right as far as imigate checks: the export is well formed. Locations, edges and clock constraints are \
                 compared only in a model without discrete variables."
            }
            None if projects => {
                "Right: it is the projection of the answer without `projectresult`, which is right at the valuations that \
                 the referee judged."
            }
            None => "Right as far as imigate checks this analysis, which is at a sample of valuations.",
        }
    }

    fn why_unjudged(&self, doubt: &Doubt) -> String {
        let given = oracle::given(self.job);
        match (doubt, self.reading.error(), self.reading.question()) {
            (Doubt::NoClaim, ..) if Export::of(&self.job.options).is_some_and(|export| !export.is_readable()) => {
                "imigate does not read this format".into()
            }
            (Doubt::Inapplicable, Some(error), _) if self.reading.model().is_some() => {
                format!("imigate cannot judge this property: {error}")
            }
            (Doubt::Inapplicable, Some(error), _) => format!("imigate cannot read the files: {error}"),
            (Doubt::Inapplicable, None, Some(question)) => Referee::understands(&question.property)
                .map_or_else(|why| why.to_string(), |()| "the result holds no constraint that imigate can read".into()),
            (Doubt::Inapplicable, None, None) => "imigate has no oracle for this analysis".into(),
            (Doubt::NoClaim, ..) if given.as_ref().is_some_and(|given| given.trial().is_none()) => {
                "imigate's oracle for this analysis does not apply to such a model, with these options".into()
            }
            (Doubt::NoClaim, ..) if given.is_some_and(|given| !given.is_promised()) => {
                "IMITATOR promises no right result of this analysis with these options".into()
            }
            (Doubt::NoClaim, ..) => "imigate could neither confirm nor refute what the result claims".into(),
            (Doubt::Unfinished, ..) => "a further run, which imigate needs to judge this one, did not finish".into(),
            (Doubt::Refused(message), ..) => format!("a further run, which imigate needs, was refused: {message}"),
            _ => doubt.to_string(),
        }
    }
}
