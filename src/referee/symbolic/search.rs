//! The analyses that one finite run settles, as searches for its end.

use super::graph::{Graph, Growth, Node, NodeId, Visit};
use super::shape::{Shape, Shapes};
use super::system::{System, cuts};
use super::work::Attempt;
use crate::model::{Binary, Expr, Formula, Operator, Unary};
use crate::referee::discrete::PlaceId;

pub struct Search {
    /// Where the run may take an edge.
    pub through: Expr,
    /// Where it may end, within the property's window.
    pub goal: Expr,
    /// Whether it may also end in a deadlock, in a place that it could have passed through.
    pub or_deadlock: bool,
    /// Whether such a run makes the property hold, as against fail.
    pub proves: bool,
    /// What is so at its end.
    pub ending: &'static str,
}

impl Search {
    pub fn of(formula: &Formula) -> Option<Self> {
        let reaching = |through: &Expr, goal: Expr, proves| Self {
            through: through.clone(),
            goal,
            or_deadlock: false,
            proves,
            ending: "which satisfies the predicate",
        };
        let weak_until = |hold: &Expr, goal: Expr| Self {
            or_deadlock: true,
            ending: "which is a deadlock or breaks the predicate",
            ..reaching(&goal.clone().negated(), hold.clone().join(Operator::Or, goal).negated(), false)
        };
        Some(match formula {
            Formula::Unary(Unary::Ef, goal) => reaching(&Expr::TRUE, goal.clone(), true),
            Formula::Unary(Unary::AgNot, goal) => reaching(&Expr::TRUE, goal.clone(), false),
            Formula::Unary(Unary::Ag, kept) => {
                Self { ending: "which breaks the predicate", ..reaching(&Expr::TRUE, kept.clone().negated(), false) }
            }
            Formula::Binary(Binary::Eu, hold, goal) => reaching(hold, goal.clone(), true),
            Formula::DeadlockFree => {
                Self { ending: "where no edge is enabled, now or later", ..weak_until(&Expr::TRUE, Expr::FALSE) }
            }
            Formula::Binary(Binary::Aw, hold, goal) => weak_until(hold, goal.clone()),
            // The manual defines `A a R b` as `A b W (a & b)`.
            Formula::Binary(Binary::Ar, release, kept) => {
                weak_until(kept, release.clone().join(Operator::And, kept.clone()))
            }
            _ => return None,
        })
    }

    /// The values of the shape at which the run may end.
    pub fn ends<S: Shape>(&self, system: &mut System<'_, '_, S>, place: PlaceId, shape: &S) -> Attempt<Shapes<S>> {
        if system.holds(&self.goal, place)? {
            Ok(shape.clone().cut(&cuts::<S>(&system.frame.window)?, system.work)?.into_iter().collect())
        } else if self.or_deadlock && system.holds(&self.through, place)? {
            system.deadlocks(place, shape)
        } else {
            Ok(Shapes::default())
        }
    }

    pub fn visit<S: Shape>(&self, system: &mut System<'_, '_, S>, node: &Node<S>) -> Attempt<Visit> {
        Ok(if !self.ends(system, node.place, &node.shape)?.is_empty() {
            Visit::Found
        } else if system.holds(&self.through, node.place)? {
            Visit::Expand
        } else {
            Visit::Leave
        })
    }

    /// The node in which such a run ends.
    pub fn run<S: Shape>(&self, system: &mut System<'_, '_, S>, graph: &mut Graph<S>) -> Attempt<Option<NodeId>> {
        let growth = graph.grow(system, usize::MAX, |system, node| self.visit(system, node))?;
        Ok(if let Growth::Found(node) = growth { Some(node) } else { None })
    }
}
