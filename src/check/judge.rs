//! From the outcomes of a case to its verdict, and to the side at fault.

use super::refute::{Trial, integers_only};
use super::{Case, Doubt, Failure, Fault, Relation, Side, Verdict, valuations};
use crate::constraint::{Convex, Point, Union};
use crate::query::{Answer, Outcome, Question};
use crate::referee::{Effort, Referee};

/// What is known beforehand.
#[derive(Clone, Copy, Default)]
pub struct Inquiry<'a> {
    /// The baseline's outcome on each side. A failure that it shares is left out.
    pub baseline: Option<&'a [Outcome]>,
    /// The fault that is looked for, and where to look first.
    pub lead: Option<(&'a Fault, &'a Point)>,
}

/// `questions` and `outcomes` have one entry for each side. `referee` is the one of the case's model.
pub fn judge(
    case: &Case,
    questions: &[Question],
    outcomes: &[Outcome],
    referee: &mut Referee<'_>,
    inquiry: Inquiry<'_>,
) -> Verdict {
    let hearing = Hearing { case, questions, outcomes, inquiry };
    let broken: Vec<Failure> = (0..outcomes.len()).filter_map(|side| hearing.breakdown(side)).collect();
    if !broken.is_empty() {
        return Verdict::Fails(broken);
    }
    // A zone with fractional corners may hold no integer point, so the integer hull promises nothing for it.
    if questions.iter().any(|question| integers_only(&question.options) && !question.model.is_integral()) {
        return Verdict::Inconclusive(answers(outcomes).err().unwrap_or(Doubt::NoClaim));
    }
    let failures = answers(outcomes).and_then(|answers| match case.relation {
        Relation::Referee => (0..answers.len())
            .map(|side| hearing.refute(side, None, referee))
            .collect::<Result<Vec<_>, _>>()
            .map(|each| each.concat()),
        _ => hearing.relate(referee),
    });
    match failures {
        Ok(failures) if failures.is_empty() => Verdict::Holds {
            trivial: outcomes.iter().filter_map(Outcome::answer).all(|answer| answer.set.parts().is_empty()),
        },
        Ok(failures) => Verdict::Fails(failures),
        Err(doubt) => Verdict::Inconclusive(doubt),
    }
}

fn answers(outcomes: &[Outcome]) -> Result<Vec<&Answer>, Doubt> {
    let doubt = |outcome: &Outcome| {
        if let Outcome::Refused(message) = outcome { Doubt::Refused(message.clone()) } else { Doubt::Unfinished }
    };
    outcomes.iter().map(|outcome| outcome.answer().ok_or_else(|| doubt(outcome))).collect()
}

struct Hearing<'a> {
    case: &'a Case,
    questions: &'a [Question],
    outcomes: &'a [Outcome],
    inquiry: Inquiry<'a>,
}

impl Hearing<'_> {
    fn baseline(&self, side: usize) -> Option<&Outcome> {
        self.inquiry.baseline?.get(side)
    }

    fn blame(&self, side: usize, fault: Fault, valuation: Point) -> Failure {
        Failure {
            case: Case::refereed(self.questions[side].clone()),
            fault,
            valuation,
            outcomes: vec![self.outcomes[side].clone()],
        }
    }

    /// A failure to answer at all.
    fn breakdown(&self, side: usize) -> Option<Failure> {
        let fault = match (&self.outcomes[side], self.baseline(side)) {
            (Outcome::Crashed(_), Some(Outcome::Crashed(_))) => return None,
            (Outcome::Crashed(message), _) => Fault::crash(message),
            (Outcome::Unfinished, Some(Outcome::Answered(_))) => Fault::Hang,
            (Outcome::Refused(_), Some(Outcome::Answered(_))) => Fault::Refusal,
            _ => return None,
        };
        Some(self.blame(side, fault, Point::default()))
    }

    fn refute(
        &self,
        side: usize,
        separating: Option<&Point>,
        referee: &mut Referee<'_>,
    ) -> Result<Vec<Failure>, Doubt> {
        let (question, rewrite) = (&self.questions[side], self.case.sides[side].rewrite);
        let carried =
            |point: &Point| rewrite.map_or_else(|| point.clone(), |rewrite| rewrite.carry(&self.case.model, point));
        let trial = Trial {
            question,
            answer: self.outcomes[side].answer().ok_or(Doubt::Unfinished)?,
            suspects: separating.into_iter().chain(self.inquiry.lead.map(|(_, point)| point)).map(carried).collect(),
            excuse: self.baseline(side).and_then(Outcome::answer),
            wanted: self.inquiry.lead.map(|(fault, _)| fault),
        };
        let refutations = if rewrite.is_some() {
            trial.refutations(&mut Referee::new(&question.model, referee.effort()))
        } else {
            trial.refutations(referee)
        };
        Ok(refutations?.into_iter().map(|(fault, valuation)| self.blame(side, fault, valuation)).collect())
    }

    /// Tests the law, and asks the referee who broke it.
    fn relate(&self, referee: &mut Referee<'_>) -> Result<Vec<Failure>, Doubt> {
        let Some(valuation) = self.violation(self.outcomes)? else { return Ok(Vec::new()) };
        let blamed = |referee: &mut Referee<'_>| -> Vec<Failure> {
            (0..self.outcomes.len())
                .filter_map(|side| self.refute(side, Some(&valuation), referee).ok())
                .flatten()
                .collect()
        };
        let mut failures = blamed(referee);
        if failures.is_empty() && referee.effort() == Effort::QUICK {
            failures = blamed(&mut Referee::new(&self.case.model, Effort::CAREFUL));
        }
        let inherited = self.inquiry.baseline.is_some_and(|baseline| matches!(self.violation(baseline), Ok(Some(_))));
        if failures.is_empty() && !inherited {
            failures.push(Failure {
                case: self.case.clone(),
                fault: Fault::Disagreement,
                valuation,
                outcomes: self.outcomes.to_vec(),
            });
        }
        Ok(failures)
    }

    /// A simple valuation at which the outcomes break the law.
    fn violation(&self, outcomes: &[Outcome]) -> Result<Option<Point>, Doubt> {
        let Case { model, relation, sides } = self.case;
        let answers = answers(outcomes)?;
        let restored =
            |side: &Side, set: &Union| side.rewrite.map_or_else(|| set.clone(), |rewrite| rewrite.restore(model, set));
        let mut scope = Convex::default();
        for (side, question) in sides.iter().zip(self.questions) {
            scope = restored(side, &valuations::scope(&question.model).into())
                .parts()
                .iter()
                .fold(scope, |scope, part| scope.meet(part));
            scope = scope.meet(&side.rewrite.map(|rewrite| rewrite.scope(model)).unwrap_or_default());
        }
        let comparable: Vec<Answer> = sides
            .iter()
            .zip(answers)
            .map(|(side, answer)| Answer { set: restored(side, &answer.set).within(&scope), ..*answer })
            .collect();
        let property = &sides.last().ok_or(Doubt::Inapplicable)?.property;
        let violations = relation.violations(&comparable, model, property)?.within(&scope);
        let point = if sides.iter().any(|side| integers_only(&side.options)) {
            violations.parts().iter().find_map(Convex::integer_point)
        } else {
            violations.simple_point()
        };
        Ok(point.map(|point| point.over(&model.parameters)))
    }
}
