//! Each analysis as a least fixed point over the region graph. `docs/checks.md` states the same rules in words.

use super::discrete::Places;
use super::graph::{Delay, Graph, NodeId};
use super::{Declined, Game, Truth};
use crate::model::{Binary, Expr, Formula, Operator, Property, Unary};

/// A flag for each node.
pub type Nodes = Vec<bool>;

pub fn complement(nodes: &[bool]) -> Nodes {
    nodes.iter().map(|inside| !inside).collect()
}

/// Whether waiting for ever beside an enabled edge counts as a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    New,
    Old,
}

pub struct Solver<'a> {
    pub graph: &'a Graph,
    pub places: &'a Places<'a>,
}

impl Solver<'_> {
    pub fn decide(&self, property: &Property, game: Game) -> Result<Truth, Declined> {
        let (hold, goal) = self.operands(property)?;
        let inevitable = |goal: &Nodes, negate: bool| {
            let under = |reading| self.everywhere_initially(&self.inevitable(&hold, goal, reading)) != negate;
            Truth::Decided { holds: under(Reading::New), old_reading: under(Reading::Old) }
        };
        Ok(Truth::plain(match &property.formula {
            Formula::Valid => true,
            Formula::DeadlockFree => !self.deadlocks().contains(&true),
            // The graph holds reachable nodes only.
            Formula::Unary(Unary::Ef, _) => goal.contains(&true),
            Formula::Unary(Unary::AgNot, _) => !goal.contains(&true),
            Formula::Unary(Unary::Ag, _) => !goal.contains(&false),
            Formula::Binary(Binary::Eu, ..) => self.somewhere_initially(&self.possible(&hold, &goal)),
            Formula::Unary(Unary::Af, _) | Formula::Binary(Binary::Au, ..) => return Ok(inevitable(&goal, false)),
            Formula::Unary(Unary::Eg, _) => return Ok(inevitable(&complement(&goal), true)),
            Formula::Binary(Binary::Aw | Binary::Ar, ..) => {
                !self.somewhere_initially(&self.possible(&complement(&goal), &self.breaches(&hold, &goal)))
            }
            Formula::Binary(Binary::Ew, ..) => self.possible_or_endless(&hold, goal)?,
            Formula::CycleThrough(goals) => self.cycle_through(goals)?.is_some(),
            Formula::Unary(Unary::Win, _) => {
                let won = self.winning(&goal, game);
                self.agreed(
                    self.somewhere_initially(&won),
                    self.everywhere_initially(&won),
                    "a game that only some initial states win",
                )?
            }
            Formula::Unary(Unary::EfTmin, _) | Formula::Optimum(..) | Formula::Inverse(..) => {
                return Err(Declined::Unsettled("this analysis"));
            }
        }))
    }

    /// Where the property's first predicate holds, and where its goal does.
    pub fn operands(&self, property: &Property) -> Result<(Nodes, Nodes), Declined> {
        let (hold, mut goal) = match &property.formula {
            // The manual defines `A a R b` as `A b W (a & b)`.
            Formula::Binary(Binary::Ar, release, kept) => {
                (self.nodes(kept)?, self.nodes(&release.clone().join(Operator::And, kept.clone()))?)
            }
            Formula::Binary(_, hold, goal) => (self.nodes(hold)?, self.nodes(goal)?),
            Formula::Unary(_, goal) => (vec![true; self.graph.nodes.len()], self.nodes(goal)?),
            _ => Default::default(),
        };
        if property.window.is_some() {
            goal.iter_mut()
                .zip(&self.graph.nodes)
                .for_each(|(reached, node)| *reached &= self.graph.timed.in_window(&node.clocks));
        }
        Ok((hold, goal))
    }

    pub fn nodes(&self, predicate: &Expr) -> Result<Nodes, Declined> {
        let places = self.places.satisfying(predicate)?;
        Ok(self.graph.nodes.iter().map(|node| places[node.place.0 as usize]).collect())
    }

    fn somewhere_initially(&self, nodes: &Nodes) -> bool {
        nodes[self.graph.initial()].contains(&true)
    }

    fn everywhere_initially(&self, nodes: &Nodes) -> bool {
        !nodes[self.graph.initial()].contains(&false)
    }

    fn agreed(&self, one_way: bool, other_way: bool, question: &'static str) -> Result<bool, Declined> {
        if one_way == other_way { Ok(one_way) } else { Err(Declined::Unsettled(question)) }
    }

    /// The least set that holds `seed` and every node that `joins` it.
    fn least(&self, seed: &[bool], joins: impl Fn(NodeId, &Nodes) -> bool) -> Nodes {
        let mut set = seed.to_vec();
        let mut growing = true;
        while std::mem::take(&mut growing) {
            // Successors mostly come later, so going backwards needs few rounds.
            for node in (0..set.len()).rev() {
                if !set[node] && joins(node, &set) {
                    (set[node], growing) = (true, true);
                }
            }
        }
        set
    }

    /// Some run reaches the goal, and takes edges only where `hold` holds.
    pub fn possible(&self, hold: &Nodes, goal: &Nodes) -> Nodes {
        let graph = self.graph;
        self.least(goal, |node, set| {
            graph.later(node).is_some_and(|later| set[later])
                || hold[node] && graph.steps(node).iter().any(|step| set[step.target])
        })
    }

    /// No edge is enabled, now or after a delay.
    pub fn deadlocks(&self) -> Nodes {
        let graph = self.graph;
        let enabled: Nodes = (0..graph.nodes.len()).map(|node| !graph.steps(node).is_empty()).collect();
        complement(&self.least(&enabled, |node, set| graph.later(node).is_some_and(|later| set[later])))
    }

    /// Every run reaches the goal, and takes edges only where `hold` holds.
    pub fn inevitable(&self, hold: &Nodes, goal: &Nodes, reading: Reading) -> Nodes {
        self.least(goal, |node, set| {
            let steps = self.graph.steps(node);
            let waiting_is_safe = match self.graph.nodes[node].delay {
                Delay::To(later) => set[later],
                Delay::Blocked => !steps.is_empty(),
                Delay::Diverges => !steps.is_empty() && reading == Reading::Old,
            };
            waiting_is_safe && steps.iter().all(|step| hold[node] && set[step.target])
        })
    }

    /// Where a weak until fails: short of the goal, `hold` is false or the run is stuck.
    pub fn breaches(&self, hold: &Nodes, goal: &Nodes) -> Nodes {
        self.deadlocks().iter().enumerate().map(|(node, &stuck)| !goal[node] && (stuck || !hold[node])).collect()
    }

    /// `E hold W goal`. IMITATOR's tests and its newer reading of AF disagree on a run that waits for ever.
    fn possible_or_endless(&self, hold: &Nodes, mut goal: Nodes) -> Result<bool, Declined> {
        self.graph.cycles_within(|node| hold[node]).into_iter().flatten().for_each(|node| goal[node] = true);
        let by_edges = self.somewhere_initially(&self.possible(hold, &goal));
        for (id, node) in self.graph.nodes.iter().enumerate() {
            goal[id] |= hold[id] && node.delay == Delay::Diverges && !self.graph.steps(id).is_empty();
        }
        self.agreed(
            by_edges,
            self.somewhere_initially(&self.possible(hold, &goal)),
            "an `E W` that holds only by waiting for ever",
        )
    }

    /// A set of nodes in which a run can pass through every predicate again and again.
    pub fn cycle_through(&self, goals: &[Expr]) -> Result<Option<&[NodeId]>, Declined> {
        let goals: Vec<Nodes> = goals.iter().map(|goal| self.nodes(goal)).collect::<Result<_, _>>()?;
        Ok(self
            .graph
            .cycles()
            .iter()
            .map(Vec::as_slice)
            .find(|cycle| goals.iter().all(|goal| cycle.iter().any(|&node| goal[node]))))
    }

    /// The controller can force the goal. The environment wins ties.
    pub fn winning(&self, goal: &Nodes, game: Game) -> Nodes {
        self.least(goal, |node, won| {
            let steps = self.graph.steps(node);
            let safe = steps.iter().all(|step| step.controllable || won[step.target]);
            let can_move = steps.iter().any(|step| step.controllable && won[step.target]);
            let can_wait = match self.graph.nodes[node].delay {
                Delay::To(later) => won[later],
                Delay::Blocked => {
                    game == Game::Forced && !steps.is_empty() && steps.iter().all(|step| !step.controllable)
                }
                Delay::Diverges => false,
            };
            safe && (can_move || can_wait)
        })
    }
}
