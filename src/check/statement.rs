//! A failure in words: who is wrong, and how.

use super::refute::game;
use super::{Failure, Fault};
use crate::model::{Formula, Unary};
use crate::query::Outcome;
use crate::referee::{Effort, Referee};

pub struct Statement {
    /// Such as "at p = 3, `Win` claims a win; the game is lost".
    pub verdict: String,
    /// A timed run that shows it.
    pub evidence: Option<String>,
}

impl Failure {
    pub fn statement(&self) -> Statement {
        let place = if self.valuation.is_empty() { String::new() } else { format!("at {}, ", self.valuation) };
        let (Some(side), Some(outcome)) = (self.case.sides.last(), self.outcomes.last()) else {
            return Statement { verdict: place, evidence: None };
        };
        let analysis = side.property.analysis();
        let included = outcome.answer().is_some_and(|answer| answer.set.contains(&self.valuation));
        let (claim, truth) = match (matches!(side.property.formula, Formula::Unary(Unary::Win, _)), included) {
            (true, true) => ("claims a win", "the game is lost"),
            (true, false) => ("claims a loss", "the game is won"),
            (false, true) => ("claims that the property holds", "it fails"),
            (false, false) => ("claims that the property fails", "it holds"),
        };
        let mut verdict = match &self.fault {
            Fault::TooMuch | Fault::TooLittle => format!("{place}`{analysis}` {claim}; {truth}"),
            Fault::WaitsForEver => {
                format!("{place}`{analysis}` {claim}; {truth}, because a run may wait for ever beside an enabled edge")
            }
            Fault::NoInitialState => format!("{place}`{analysis}` {claim}; there is no initial state"),
            Fault::Disagreement => format!(
                "{place}the answers break the rule that {}. This is a disagreement only: the referee cannot say which is wrong",
                self.case.relation.rule()
            ),
            Fault::Crash(_) => format!("`{analysis}` crashes"),
            Fault::Hang => format!("`{analysis}` does not finish, where the baseline answers at once"),
            Fault::Refusal => format!("`{analysis}` refuses a model that an earlier build accepts"),
        };
        if self.outcomes.iter().filter_map(Outcome::answer).any(|answer| answer.warned) {
            verdict += " (IMITATOR warns that these options may make the result incorrect)";
        }
        let refereed = matches!(self.fault, Fault::TooMuch | Fault::TooLittle | Fault::WaitsForEver);
        let evidence = refereed.then(|| {
            Referee::new(&self.case.model, Effort::THOROUGH).evidence(
                &side.property,
                game(&side.options),
                &self.valuation,
            )
        });
        Statement { verdict, evidence: evidence.flatten() }
    }
}
