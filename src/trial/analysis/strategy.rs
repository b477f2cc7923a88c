//! The strategy that `Win` prints: the game is still won by a controller that has only its moves, and must make them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, at_least, beneath, flaw_at, place, refute};
use super::study::{Kind, Study};
use crate::check::{Case, Doubt, Fault, Verdict};
use crate::constraint::Convex;
use crate::model::{Edge, Model};
use crate::query::{Outcome, Question, StrategyMove, read_strategy};
use crate::referee::Referee;
use crate::subject::Halt;
use crate::trial::{Binary, Ruling};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Strategy;

/// The controller keeps an edge only where a move takes it. Where the move is due at once, the environment
/// gets a copy, so that a losing move cannot be skipped.
fn following(original: &Model, moves: &[StrategyMove]) -> Model {
    let (mut model, due) = (original.clone(), original.fresh_name("due"));
    for location in model.locations_mut() {
        for edge in std::mem::take(&mut location.edges) {
            if !original.control.owns(edge.action.as_ref()) {
                location.edges.push(edge);
                continue;
            }
            let only = |zone: &Convex| {
                let mut narrowed = edge.clone();
                narrowed.guard.conjoin(&zone.atoms().to_vec().into());
                narrowed
            };
            let takes = |own: &&StrategyMove| {
                own.source == location.name && own.target == edge.target && Some(&own.action) == edge.action.as_ref()
            };
            for StrategyMove { when, until, .. } in moves.iter().filter(takes) {
                let now = when.within(until);
                let copies = now.parts().iter().filter(|zone| !zone.is_empty());
                location.edges.extend(copies.map(|zone| Edge { action: Some(due.clone()), ..only(zone) }));
                location.edges.push(only(until));
            }
        }
    }
    model.control.set(&due, false);
    model.declare_used_actions();
    model
}

impl Kind for Strategy {
    const STORED_AS: &'static str = "strategy";
    const FIXED_OPTIONS: &'static str = "-verbose standard -no-var-autoremove";

    fn subject(&self, question: &Question) -> (&'static str, crate::triage::Family) {
        ("The strategy of Win", crate::triage::Family::of(&question.property))
    }

    fn needs(&self, question: &Question) -> Vec<String> {
        super::oracle::telling_features(question)
    }

    /// A move must name one edge.
    fn fits(&self, Question { model, options, .. }: &Question) -> bool {
        let distinct = |edges: &[Edge]| {
            let same = |left: &Edge, right: &Edge| left.action == right.action && left.target == right.target;
            edges.iter().enumerate().all(|(position, edge)| !edges[..position].iter().any(|other| same(edge, other)))
        };
        model.automata.len() == 1
            && model.variables.is_empty()
            && model.edges().all(|edge| edge.action.is_some())
            && model.locations().all(|location| distinct(&location.edges))
            && !options.flags().iter().any(|flag| flag.name.starts_with("-PTG-no-strategy"))
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, question) = (study.run(binary)?, &study.question);
        let kept = question.options.with(&super::settings::options(crate::query::KEEP_VARIABLES));
        let game = Case::refereed(Question { options: kept, ..question.clone() });
        let answer = match &output.outcome {
            Outcome::Answered(answer) => answer,
            Outcome::Unfinished => return Ok(Ruling::Inconclusive(Doubt::Unfinished)),
            other => return Ok(beneath(&game, binary)?.or(Ruling::without_answer(other)).unwrap_or(NO_CLAIM)),
        };
        let Some(won) = answer.at_least() else { return Ok(NO_CLAIM) };
        // A game that cannot be won needs no strategy, and later versions print none.
        if won.is_empty() {
            return Ok(Ruling::Holds { trivial: true });
        }
        let Some(moves) = read_strategy(&output.log) else { return Ok(NO_CLAIM) };
        let bound = Question { model: Arc::new(following(&question.model, &moves)), ..question.clone() };
        let verdict = refute(&bound, &at_least(won), &mut Referee::new(&bound.model, binary.effort()));
        let Verdict::Fails(failures) = &verdict else { return Ok(verdict.into()) };
        if let Some(ruling) = beneath(&game, binary)? {
            return Ok(ruling);
        }
        let rules = crate::check::game(&question.options);
        let mut referee = Referee::new(&question.model, binary.effort());
        let mut points = failures.iter().map(|failure| &failure.valuation);
        let winnable =
            points.find(|point| referee.truth(&question.property, rules, point).is_ok_and(|truth| truth.holds()));
        Ok(winnable.map_or(NO_CLAIM, |point| {
            let verdict = format!("The game can be won at {}, but not by following the printed strategy", place(point));
            let said: Vec<String> = moves.iter().map(StrategyMove::to_string).collect();
            flaw_at(
                Fault::TooMuch,
                "does not win",
                point,
                verdict,
                if said.is_empty() { "no move".into() } else { said.join("; ") },
            )
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question};
    use super::*;

    fn judged(moves: &[(&str, &str, &str)]) -> Option<Fault> {
        let locations =
            "loc l0: invariant True when x >= p sync a goto l1; when True sync c goto l2; when x > 2 sync b goto l2;
            accepting loc l1: invariant True loc l2: invariant True";
        let line = |(until, action, target): &(&str, &str, &str)| {
            format!(
                "\t(When: 2 >= x, then wait until: ({until}) and then do action: {action} to reach state ([{target}], []))\n"
            )
        };
        let mut binary = Scripted::answering(&[("Win", "p >= 0 & 2 >= p")]);
        binary.log = format!("Printing strategy:\n([l0], []) -> \n{}", moves.iter().map(line).collect::<String>());
        fault(&Study::new(question(locations, "Win(accepting)"), false, Strategy).unwrap(), &mut binary)
    }

    #[test]
    fn a_lost_game_needs_no_strategy() {
        let study = Study::new(question(WINDOW, "Win(False)"), false, Strategy).unwrap();
        assert_eq!(fault(&study, &mut Scripted::answering(&[("Win", "False")])), None);
    }

    #[test]
    fn a_strategy_loses_by_a_missing_move_a_late_one_or_a_wrong_one() {
        let right = ("x >= p & 2 >= x", "a", "l1");
        assert_eq!(judged(&[right]), None);
        for moves in [&[][..], &[("x > 2", "a", "l1")], &[right, ("x = 0", "c", "l2")]] {
            assert_eq!(judged(moves), Some(Fault::TooMuch));
        }
    }
}
