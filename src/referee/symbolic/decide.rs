//! Each analysis over the graph of shapes. `docs/checks.md` states the same rules in words.

use super::cycles;
use super::game::{self, Rules, Won};
use super::graph::{Graph, Growth, Node, Visit};
use super::search::Search;
use super::shape::Shape;
use super::system::System;
use super::work::Attempt;
use crate::model::{Binary, Expr, Formula, Unary};
use crate::referee::{Declined, Game, Truth};

/// A graph may be endless where a small part of it settles the question, so it is solved at these sizes on the way.
fn sizes() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(32_usize), |size| size.checked_mul(4))
}

pub struct Decider<'s, 'a, 'm, S: Shape> {
    pub system: &'s mut System<'a, 'm, S>,
    pub graph: Graph<S>,
}

impl<S: Shape> Decider<'_, '_, '_, S> {
    pub fn decide(mut self, formula: &Formula, game: Game) -> Attempt<Truth> {
        if let Some(search) = Search::of(formula) {
            return Ok(Truth::plain(search.run(self.system, &mut self.graph)?.is_some() == search.proves));
        }
        Ok(Truth::plain(match formula {
            Formula::Valid => true,
            Formula::Unary(Unary::Af, goal) => return self.inevitable(&Expr::TRUE, goal, false),
            Formula::Unary(Unary::Eg, kept) => return self.inevitable(&Expr::TRUE, &kept.clone().negated(), true),
            Formula::Binary(Binary::Au, hold, goal) => return self.inevitable(hold, goal, false),
            Formula::Binary(Binary::Ew, hold, goal) => self.possible_or_endless(hold, goal)?,
            Formula::CycleThrough(goals) => self.found_or_cycle(goals, |_, _| Ok(Visit::Expand))?,
            Formula::Unary(Unary::Win, goal) => {
                let rules =
                    Rules { hold: &Expr::TRUE, goal, controlled: true, forced: game == Game::Forced, impatient: false };
                match self.play(rules)? {
                    Won::Some => return Err(Declined::Unsettled("a game that only some initial states win").into()),
                    won => won == Won::All,
                }
            }
            _ => return Err(Declined::Unsettled("this analysis").into()),
        }))
    }

    fn inevitable(&mut self, hold: &Expr, goal: &Expr, negate: bool) -> Attempt<Truth> {
        let rules = Rules { hold, goal, controlled: false, forced: true, impatient: false };
        let holds = self.play(rules)? == Won::All;
        let old_reading = holds || self.play(Rules { impatient: true, ..rules })? == Won::All;
        Ok(Truth::Decided { holds: holds != negate, old_reading: old_reading != negate })
    }

    fn play(&mut self, rules: Rules<'_>) -> Attempt<Won> {
        let visit = |system: &mut System<'_, '_, S>, node: &Node<S>| {
            let over = system.frame.window.is_empty() && system.holds(rules.goal, node.place)?;
            Ok(if !over && system.holds(rules.hold, node.place)? { Visit::Expand } else { Visit::Leave })
        };
        let visited = self.graph.visited;
        for size in sizes().filter(|&size| size >= visited) {
            self.graph.grow(self.system, size, visit)?;
            if let Some(won) = game::outcome(self.system, &self.graph, rules)? {
                return Ok(won);
            }
        }
        Err(Declined::TooLarge.into())
    }

    fn found_or_cycle(
        &mut self,
        goals: &[Expr],
        visit: impl Fn(&mut System<'_, '_, S>, &Node<S>) -> Attempt<Visit>,
    ) -> Attempt<bool> {
        for size in sizes() {
            let growth = self.graph.grow(self.system, size, &visit)?;
            if matches!(growth, Growth::Found(_)) || cycles::exists(self.system, &self.graph, goals)? {
                return Ok(true);
            }
            if growth == Growth::Complete {
                return Ok(false);
            }
        }
        Err(Declined::TooLarge.into())
    }

    /// `E hold W goal`. IMITATOR's tests and its newer reading of AF disagree on a run that waits for ever.
    fn possible_or_endless(&mut self, hold: &Expr, goal: &Expr) -> Attempt<bool> {
        let until = Search::of(&Formula::Binary(Binary::Eu, hold.clone(), goal.clone())).ok_or(Declined::TooLarge)?;
        if self.found_or_cycle(&[], |system, node| until.visit(system, node))? {
            return Ok(true);
        }
        for Node { place, shape, .. } in &self.graph.nodes {
            let site = self.system.site(*place)?;
            if site.bounded || !self.system.holds(hold, *place)? {
                continue;
            }
            for jump in self.system.jumps(*place)?.iter() {
                let Some(enabled) = self.system.enabled(jump, shape)? else { continue };
                if !game::lasting(self.system, &site, shape, &enabled)?.is_empty() {
                    return Err(Declined::Unsettled("an `E W` that holds only by waiting for ever").into());
                }
            }
        }
        Ok(false)
    }
}
