//! `WinAvoid`: the game of `Win` on a model in which the states to avoid have no way out.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::analyses::Engine;
use super::oracle::{NO_CLAIM, answer_of, beneath, judge_as, telling_features};
use super::study::{Kind, Study};
use crate::check::Case;
use crate::model::{Binary as Until, Expr, Formula, Operator, Unary, Value};
use crate::query::{Outcome, Question};
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

/// Its plain question is `E (hold) U (goal)`, which has the two predicates. It avoids the states outside `hold`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Avoid;

/// What to keep to and what to reach. No state is both a goal and to be avoided, since nothing says which would count.
fn predicates(question: &Question) -> Option<(&Expr, Expr)> {
    let Formula::Binary(Until::Eu, hold, goal) = &question.property.formula else { return None };
    Some((hold, goal.clone().join(Operator::And, hold.clone()).substitute(&|_| None)))
}

/// `None` for a network that is too large to write as one automaton.
fn as_plain_game(question: &Question) -> Option<Question> {
    let (mut model, mut properties) = question.model.flattened(&[&question.property])?;
    let flat = Question { property: properties.pop()?, ..question.clone() };
    let (hold, goal) = predicates(&flat)?;
    for location in model.locations_mut() {
        let safe = hold.substitute(&|leaf| match leaf {
            Expr::Accepting => Some(Expr::Literal(Value::Bool(location.accepting))),
            Expr::At { location: name, .. } => Some(Expr::Literal(Value::Bool(*name == location.name))),
            _ => None,
        });
        if safe == Expr::FALSE {
            location.edges.clear();
        }
        location.edges.iter_mut().for_each(|edge| edge.guard.conditions.push(safe.clone()));
    }
    model.fold_guards();
    model.declare_used_actions();
    let mut property = flat.property.clone();
    property.formula = Formula::Unary(Unary::Win, goal);
    Some(Question { model: Arc::new(model), property, options: flat.options })
}

impl Kind for Avoid {
    const STORED_AS: &'static str = "win-avoid";

    fn formula(&self, question: &Question) -> Option<String> {
        predicates(question).map(|(hold, goal)| format!("WinAvoid ({goal}) ({})", hold.clone().negated()))
    }

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("WinAvoid", Family::Game)
    }

    fn engine(&self, _: &Question) -> Engine {
        Engine::Game
    }

    fn needs(&self, question: &Question) -> Vec<String> {
        as_plain_game(question).map(|game| telling_features(&game)).unwrap_or_default()
    }

    fn fits(&self, question: &Question) -> bool {
        question.property.window.is_none()
            && question.property.projection.is_empty()
            && as_plain_game(question).is_some()
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, Some(game)) = (study.run(binary)?, as_plain_game(&study.question)) else { return Ok(NO_CLAIM) };
        if matches!(output.outcome, Outcome::Crashed(_))
            && let Some(ruling) = beneath(&Case::refereed(game.clone()), binary)?
        {
            return Ok(ruling);
        }
        let holds = "the controller can force a run to the goal that meets no state to avoid";
        Ok(match judge_as(&game, answer_of!(&output.outcome), holds, binary)? {
            // The run would name the locations of the plain game, which the witness does not have.
            Ruling::Fails(flaw) => Ruling::Fails(crate::trial::Flaw { evidence: None, ..flaw }),
            ruling => ruling,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, fault, question};
    use super::*;
    use crate::check::Fault;
    use crate::model::Dialect;
    use crate::trial::Trial;

    /// The way through `l1` is always open, and the direct one for `p <= 2`.
    const TWO_WAYS: &str = "loc l0: invariant x <= 2 when x >= p sync a goto l2; when True sync c goto l1;
        loc l1: invariant True when True sync a goto l2; accepting loc l2: invariant True";

    fn avoiding(location: &str) -> Study<Avoid> {
        let formula = format!("E (not(loc[pta] = {location})) U (accepting)");
        Study::new(question(TWO_WAYS, &formula), false, Avoid).unwrap()
    }

    fn judged(location: &str, answer: &str) -> Option<Fault> {
        fault(&avoiding(location), &mut Scripted::answering(&[("WinAvoid", answer)]))
    }

    #[test]
    fn the_goal_comes_first_and_leaves_out_what_is_avoided() {
        let asked = avoiding("l1").job(Dialect::Current).property.unwrap();
        assert_eq!(asked, "property := #synth WinAvoid (accepting & not(loc[pta] = l1)) (loc[pta] = l1);\n");
    }

    #[test]
    fn a_way_through_an_avoided_state_does_not_win() {
        assert_eq!(judged("l1", "p >= 0 & 2 >= p"), None);
        assert_eq!(judged("l1", "p >= 0"), Some(Fault::TooMuch));
        assert_eq!(judged("l1", "p >= 0 & 2 > p"), Some(Fault::TooLittle));
    }

    #[test]
    fn a_game_is_lost_if_its_start_or_its_goal_is_avoided() {
        for location in ["l0", "l2"] {
            assert_eq!((judged(location, "False"), judged(location, "p = 1")), (None, Some(Fault::TooMuch)));
        }
    }
}
