//! What the checks of one model share: its referee, and the knowledge of which questions will not finish.

use super::ask_all;
use crate::check::{Case, Doubt, Inquiry, Verdict, judge};
use crate::model::{Binary, Formula, Model, Unary};
use crate::query::{Outcome, Question};
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Job};
use crate::triage::Family;
use crate::trial;

/// How much of the zone graph a question explores. If one does not finish, none that explores as much will.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Bounded,
    /// Up to inclusion of zones, and not beyond the goal.
    UpToGoal,
    UpToInclusion,
    /// Up to equality of zones, or with a clock that is never reset.
    Everything,
}

fn extent(Question { property, options, .. }: &Question) -> Extent {
    let by_equality = matches!(options.value("-comparison"), Some("equality" | "including" | "none"))
        || matches!(property.formula, Formula::Binary(Binary::Ew, ..) | Formula::Unary(Unary::EfTmin, _));
    match Family::of(property) {
        _ if options.has("-depth-limit") || property.formula == Formula::Valid => Extent::Bounded,
        _ if by_equality => Extent::Everything,
        Family::Reachability if property.window.is_none() => Extent::UpToGoal,
        Family::Deadlock | Family::Game | Family::Optimisation | Family::Reachability => Extent::UpToInclusion,
        _ => Extent::Everything,
    }
}

pub struct SharedReferee<'m> {
    referee: Referee<'m>,
    /// The least extent that has not finished.
    diverges: Option<Extent>,
}

impl<'m> SharedReferee<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { referee: Referee::new(model, Effort::QUICK), diverges: None }
    }

    pub fn test(&mut self, binary: &mut dyn trial::Binary, case: &Case) -> Result<Verdict, Halt> {
        let Some(questions) = case.questions() else { return Ok(Verdict::Inconclusive(Doubt::Inapplicable)) };
        let doomed = |question: &Question| {
            let Some(least) = self.diverges else { return false };
            let known = binary.recall(&Job::asking(question, binary.dialect()));
            known.map_or(extent(question) >= least, |output| output.outcome == Outcome::Unfinished)
        };
        if questions.iter().any(doomed) {
            return Ok(Verdict::Inconclusive(Doubt::Unfinished));
        }
        let outcomes = ask_all(binary, &questions)?;
        if let Some((question, _)) =
            questions.iter().zip(&outcomes).find(|(_, outcome)| **outcome == Outcome::Unfinished)
        {
            self.diverges = self.diverges.into_iter().chain([extent(question).max(Extent::UpToGoal)]).min();
        }
        Ok(judge(case, &questions, &outcomes, &mut self.referee, Inquiry::default()))
    }
}
