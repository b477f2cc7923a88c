//! Results that can only be judged through further questions, which are put to a reprint of the files.

use super::answer::{contradiction, plain_answer};
use super::{Conclusion, Hearing, Runs};
use crate::check::{Case, Relation, Side};
use crate::model::Property;
use crate::query::Question;
use crate::referee::Referee;
use crate::subject::{Halt, Job};
use crate::text::counted;
use crate::trial::analysis::for_question;
use crate::trial::{Binary, Ruling, Trial};

const OTHER_ANSWER: &str = "IMITATOR answers the reprint otherwise than the files";

impl Hearing<'_> {
    /// The referee judges the answer without `projectresult`, and the projection of that is exact.
    pub(super) fn by_projection(&mut self, runs: &Runs, question: &Question) -> Result<Conclusion, Halt> {
        let whole =
            Question { property: Property { projection: Vec::new(), ..question.property.clone() }, ..question.clone() };
        if let Err(declined) = Referee::understands(&whole.property) {
            return Ok(Conclusion::Open(declined.to_string()));
        }
        (self.progress)("waiting for IMITATOR without `projectresult`".into());
        let output = self.builds.head.run(&Job::asking(&whole, self.builds.head.dialect()))?;
        self.report("On a reprint without `projectresult` it says", &output);
        let (failures, tally) = match plain_answer(&output).map(|answer| self.audit(&whole, &answer, &[])) {
            Some(Ok(audit)) => audit,
            Some(Err(doubt)) => return Ok(Conclusion::Open(doubt.to_string())),
            None => return Ok(Conclusion::Open("the referee needs the answer without `projectresult`".into())),
        };
        (self.tell)(&tally.to_string());
        if !failures.is_empty() {
            return Ok(Conclusion::WrongReprint(Ruling::FailsAsCase(failures), None));
        }
        let side =
            |asked: &Question| Side { property: asked.property.clone(), options: asked.options.clone(), rewrite: None };
        let law = Case {
            model: question.model.clone(),
            relation: Relation::Projection,
            sides: vec![side(&whole), side(question)],
        };
        let (ruling, reprint) = (law.judge(&mut self.builds.head)?, law.job(self.builds.head.dialect()));
        Ok(match ruling {
            Ruling::Inconclusive(doubt) => Conclusion::Open(doubt.to_string()),
            Ruling::Fails(_) | Ruling::FailsAsCase(_) => Conclusion::WrongReprint(ruling, None),
            _ if !tally.is_conclusive() => {
                Conclusion::Open("the referee could not judge the valuations that decide the answer".into())
            }
            _ if contradiction(&runs.head, &*self.builds.head.run(&reprint)?).is_some() => {
                Conclusion::Open(OTHER_ANSWER.into())
            }
            _ => Conclusion::Right(format!(
                "Right: it is the projection of an answer that is right at the {} that the referee judged.",
                counted(tally.judged as u64, "valuation")
            )),
        })
    }

    /// Patterns, optima and the like have oracles of their own.
    pub(super) fn by_oracle(&mut self, runs: &Runs) -> Result<Conclusion, Halt> {
        let unjudged = || match (self.reading.error(), self.reading.question()) {
            (Some(error), _) if self.reading.model().is_some() => {
                format!("imigate cannot judge this property: {error}")
            }
            (Some(error), _) => format!("imigate cannot read the files: {error}"),
            (None, Some(question)) => Referee::understands(&question.property)
                .map_or_else(|why| why.to_string(), |()| "the result holds no constraint that imigate can read".into()),
            (None, None) => "imigate has no oracle for this mode".into(),
        };
        // The oracle sets the mode itself, and may put the other options to a plain question.
        let steering = self.job.options.flags().iter().filter(|flag| flag.name != "-mode").cloned().collect();
        let Some(trial) =
            self.reading.model().and_then(|model| for_question(model, self.job.property.as_deref(), &steering))
        else {
            return Ok(Conclusion::Open(unjudged()));
        };
        let (reprint, subject) = (trial.job(self.builds.head.dialect()), trial.traits().subject);
        (self.progress)(format!("checking a reprint ({subject})"));
        let options =
            if reprint.options == self.job.options { String::new() } else { format!(", with {}", reprint.options) };
        (self.tell)(&format!("Ran imigate's own checks ({subject}) on a reprint of the files{options}."));
        Ok(match trial.judge(&mut self.builds.head)? {
            flaw @ Ruling::Fails(_) => Conclusion::WrongReprint(flaw, Some(trial)),
            failures @ Ruling::FailsAsCase(_) => Conclusion::WrongReprint(failures, None),
            Ruling::Inconclusive(doubt) => Conclusion::Open(doubt.to_string()),
            Ruling::Holds { trivial: true } => Conclusion::Open("those checks found nothing to test".into()),
            Ruling::Holds { .. } if contradiction(&runs.head, &*self.builds.head.run(&reprint)?).is_some() => {
                Conclusion::Open(OTHER_ANSWER.into())
            }
            Ruling::Holds { .. } => {
                Conclusion::Right("Right as far as those checks go. They try a sample of valuations.".into())
            }
        })
    }
}
