//! The truth at one parameter valuation, read off the region graph.
//!
//! It shares no solving code with the built-in checker, and declines whatever it cannot decide exactly.

mod discrete;
mod evidence;
mod graph;
mod paths;
mod region;
mod solve;
mod timed;

use rustc_hash::FxHashMap;

use self::discrete::Places;
use self::graph::Graph;
use self::solve::Solver;
use crate::constraint::{Convex, Point};
use crate::model::{Binary, Formula, Model, Property, Unary, Window};

/// Bounds the memory of graphs that are kept for other properties.
const MOST_STATES_KEPT: usize = 200_000;

/// Whether the environment must move where time stops and only its own edges are enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Game {
    Forced,
    Classical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// No answer may include such a valuation.
    NoInitialState,
    /// `old_reading` is the value if waiting for ever beside an enabled edge does not count as a run.
    Decided { holds: bool, old_reading: bool },
}

impl Truth {
    /// Whether the valuation belongs in the answer.
    pub fn holds(self) -> bool {
        matches!(self, Self::Decided { holds: true, .. })
    }

    fn plain(holds: bool) -> Self {
        Self::Decided { holds, old_reading: holds }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Declined {
    #[error("the region graph is too large")]
    TooLarge,
    #[error("the region graph is not defined for {0}")]
    NoRegions(&'static str),
    #[error("the referee does not judge {0}")]
    Unsettled(&'static str),
}

/// Limits in states of region graphs. They count work, not time, so verdicts are the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    per_graph: usize,
    per_model: usize,
}

impl Effort {
    /// For the search, where the next model is a better use of time.
    pub const QUICK: Self = Self { per_graph: 4_000, per_model: 10_000 };
    /// For a model that is already under suspicion.
    pub const CAREFUL: Self = Self { per_graph: 40_000, per_model: 120_000 };
    /// For shrinking, where the valuation that matters is known and its graph may be large.
    pub const FOCUSED: Self = Self { per_graph: 1_000_000, per_model: 10_000 };
    /// For a user's own model.
    pub const THOROUGH: Self = Self { per_graph: 1_000_000, per_model: 4_000_000 };
}

/// Judges one model. One graph serves every untimed property at a valuation.
pub struct Referee<'m> {
    model: &'m Model,
    start: Convex,
    places: Places<'m>,
    /// `None` where there is no initial state.
    graphs: FxHashMap<(Point, Option<Window>), Result<Option<Graph>, Declined>>,
    effort: Effort,
    spent: usize,
    /// What had been spent when `graphs` was last emptied.
    released: usize,
}

impl<'m> Referee<'m> {
    pub fn new(model: &'m Model, effort: Effort) -> Self {
        Self {
            model,
            start: model.start(),
            places: Places::new(model),
            graphs: FxHashMap::default(),
            effort,
            spent: 0,
            released: 0,
        }
    }

    pub fn model(&self) -> &'m Model {
        self.model
    }

    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// Whether a valuation that nothing points to is still worth its graph.
    pub fn can_spare(&self, property: &Property, valuation: &Point) -> bool {
        self.spent < self.effort.per_model / 2
            || self.graphs.contains_key(&(valuation.clone(), property.window.clone()))
    }

    /// Whether the property has a truth value at each valuation on its own.
    pub fn understands(property: &Property) -> Result<(), Declined> {
        match (&property.formula, &property.window) {
            _ if !property.projection.is_empty() => Err(Declined::Unsettled("a projected result")),
            (Formula::Optimum(..) | Formula::Unary(Unary::EfTmin, _), _) => Err(Declined::Unsettled("optimisation")),
            (Formula::Inverse(..), _) => Err(Declined::Unsettled("the inverse method")),
            (Formula::Binary(Binary::Aw | Binary::Ar | Binary::Ew, ..), Some(_)) => {
                Err(Declined::Unsettled("timed weak until and release"))
            }
            _ => Ok(()),
        }
    }

    pub fn truth(&mut self, property: &Property, game: Game, valuation: &Point) -> Result<Truth, Declined> {
        self.solver(property, valuation)?.map_or(Ok(Truth::NoInitialState), |solver| solver.decide(property, game))
    }

    /// Like [`Self::truth`], and without regions it still tries reachability path by path.
    /// That is slow, so it is kept for the valuations on which two answers differ.
    pub fn settle(&mut self, property: &Property, game: Game, valuation: &Point) -> Result<Truth, Declined> {
        match self.truth(property, game, valuation) {
            Err(declined @ Declined::NoRegions(_)) => {
                paths::decide(&mut self.places, &self.start, property, valuation).map(Truth::plain).ok_or(declined)
            }
            other => other,
        }
    }

    /// A concrete timed run that shows the truth, where one run can.
    pub fn evidence(&mut self, property: &Property, game: Game, valuation: &Point) -> Option<String> {
        evidence::describe(&self.solver(property, valuation).ok()??, property, game)
    }

    fn solver(&mut self, property: &Property, valuation: &Point) -> Result<Option<Solver<'_>>, Declined> {
        Self::understands(property)?;
        let key = (valuation.clone(), property.window.clone());
        if self.spent - self.released > MOST_STATES_KEPT && !self.graphs.contains_key(&key) {
            self.graphs.clear();
            self.released = self.spent;
        }
        let graph = self.graphs.entry(key).or_insert_with(|| {
            let limit = if self.spent < self.effort.per_model { self.effort.per_graph } else { 0 };
            Graph::build(&mut self.places, &self.start, property.window.as_ref(), valuation, limit, &mut self.spent)
        });
        Ok(graph.as_ref().map_err(|declined| *declined)?.as_ref().map(|graph| Solver { graph, places: &self.places }))
    }
}
