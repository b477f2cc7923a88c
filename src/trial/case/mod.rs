//! A plain model with its questions, as a trial.

pub(super) mod diagnose;
pub(super) mod shared;
pub(super) mod shrink;

use std::sync::Arc;

use super::{AnyTrial, Binary, Pair, Ruling, Stored, Traits, Trial};
use crate::check::{Case, Doubt, Failure, Inquiry, Verdict, judge};
use crate::model::Dialect;
use crate::query::{Flag, Outcome, Question};
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Job};
use crate::triage::Family;

/// After a side that does not finish, the others are not asked.
pub(super) fn ask_all(binary: &mut dyn Binary, questions: &[Question]) -> Result<Vec<Outcome>, Halt> {
    let mut outcomes = Vec::new();
    for question in questions {
        let hopeless = outcomes.last() == Some(&Outcome::Unfinished);
        outcomes.push(if hopeless { Outcome::Unfinished } else { binary.ask(question)? });
    }
    Ok(outcomes)
}

/// The verdict on the accused, less what the other build shares, valuation by valuation. `sought` is a failure to look for again.
pub(super) fn verdict(case: &Case, pair: &mut Pair<'_>, sought: Option<&Failure>) -> Result<Verdict, Halt> {
    let Some(questions) = case.questions() else { return Ok(Verdict::Inconclusive(Doubt::Inapplicable)) };
    let outcomes = ask_all(pair.accused, &questions)?;
    let effort = match (sought, pair.accused.effort()) {
        // Whether a crash or a hang recurs does not depend on the referee.
        (Some(sought), _) if !sought.fault.has_valuation() => Effort::QUICK,
        (Some(_), effort) if effort != Effort::THOROUGH => Effort::FOCUSED,
        (_, effort) => effort,
    };
    let mut referee = Referee::new(&case.model, effort);
    let inquiry = Inquiry { baseline: None, lead: sought.map(|sought| (&sought.fault, &sought.valuation)) };
    let verdict = judge(case, &questions, &outcomes, &mut referee, inquiry);
    let Some(other) = pair.other.as_deref_mut().filter(|_| !matches!(verdict, Verdict::Holds { .. })) else {
        return Ok(verdict);
    };
    let others = ask_all(other, &questions)?;
    // A build that gives no answer is right about nothing.
    if let Some(silence) = others.iter().find_map(Ruling::without_answer) {
        return Ok(Verdict::Inconclusive(if let Ruling::Inconclusive(doubt) = silence {
            doubt
        } else {
            Doubt::NoClaim
        }));
    }
    // Nor is one that answers wrongly where the accused gives no answer.
    if outcomes.iter().any(|outcome| outcome.answer().is_none())
        && let Verdict::Fails(_) = judge(case, &questions, &others, &mut referee, Inquiry::default())
    {
        return Ok(Verdict::Inconclusive(Doubt::Inapplicable));
    }
    Ok(judge(case, &questions, &outcomes, &mut referee, Inquiry { baseline: Some(&others), ..inquiry }))
}

impl Trial for Case {
    fn judge(&self, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        binary.verdict(self).map(Ruling::from)
    }

    fn job(&self, dialect: Dialect) -> Job {
        let last = self.questions().and_then(|mut questions| questions.pop());
        last.map(|question| Job::asking(&question, dialect)).unwrap_or_default()
    }

    fn smaller(&self) -> Box<dyn Iterator<Item = AnyTrial> + '_> {
        Box::new(crate::shrink::smaller(self).map(|case| Arc::new(case) as AnyTrial))
    }

    fn traits(&self) -> Traits {
        let flags = self.sides.iter().flat_map(|side| side.options.flags());
        Traits {
            // In a law between two analyses, the more intricate is the likelier culprit.
            subject: self
                .properties()
                .max_by_key(|property| Family::of(property))
                .map_or("", |property| property.analysis())
                .into(),
            family: self.properties().map(Family::of).max().unwrap_or(Family::Reachability),
            needs: flags.filter(|flag| !flag.is_neutral()).map(Flag::kind).collect(),
        }
    }

    /// Its failures are stored as cases, which need nothing more.
    fn stored(&self) -> Stored {
        Stored::new("case", &())
    }

    fn as_case(&self) -> Option<&Case> {
        Some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Fault;
    use crate::trial::analysis::testing::{Scripted, WINDOW, question};

    #[test]
    fn a_hang_counts_only_beside_a_build_whose_answer_is_right() {
        let case = Case::refereed(question(WINDOW, "EF(accepting)"));
        let faults = |answer| {
            let (mut endless, mut other) = (Scripted::answering(&[]), Scripted::answering(&[("EF", answer)]));
            let verdict = verdict(&case, &mut Pair { accused: &mut endless, other: Some(&mut other) }, None);
            verdict.unwrap().failures().into_iter().map(|failure| failure.fault).collect::<Vec<_>>()
        };
        assert_eq!(faults("p >= 0 & 2 >= p"), [Fault::Hang]);
        assert_eq!(faults("p >= 0"), []);
    }
}
