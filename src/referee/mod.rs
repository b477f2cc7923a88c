//! The truth at one parameter valuation, read off the region graph where that is small, and else found symbolically.
//!
//! The two share no solving code with each other or with the built-in checker, and decline what they cannot decide exactly.

mod discrete;
mod evidence;
mod graph;
mod region;
mod solve;
mod symbolic;
mod tally;
mod timed;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use self::discrete::Places;
use self::graph::Graph;
use self::solve::Solver;
use self::symbolic::Problem;
pub(crate) use self::symbolic::Work;
pub(crate) use self::tally::{Tally, Unjudged};
use crate::constraint::{Convex, Point};
use crate::model::{Binary, Formula, Model, Property, Unary, Window};

/// Bounds the memory of graphs that are kept for other properties.
const MOST_STATES_KEPT: usize = 200_000;
/// Beyond this many states, zones are nearly always cheaper than regions.
const MOST_STATES_PREFERRED: usize = 4_000;
/// Steps of the symbolic referee that take about as long as making and solving one state of a region graph.
const STEPS_PER_STATE: u64 = 100;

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
    #[error("the referee runs out of its budget")]
    TooLarge,
    #[error("the region graph is not defined for {0}")]
    NoRegions(&'static str),
    #[error("the referee does not judge {0}")]
    Unsettled(&'static str),
}

/// Limits in states of region graphs, or as much symbolic work. They count work, not time, so verdicts are the same on every machine.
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

    fn steps_per_valuation(self) -> u64 {
        self.per_graph as u64 * STEPS_PER_STATE
    }

    fn steps_per_model(self) -> u64 {
        self.per_model as u64 * STEPS_PER_STATE
    }
}

/// Judges one model. One graph serves every untimed property at a valuation.
pub struct Referee<'m> {
    model: &'m Model,
    start: Convex,
    places: Places<'m>,
    /// `None` where there is no initial state.
    graphs: FxHashMap<(Point, Option<Window>), Option<Graph>>,
    effort: Effort,
    spent: usize,
    /// What had been spent when `graphs` was last emptied.
    released: usize,
    /// Why regions were last declined. Other valuations would fare no better, so they go to the symbolic referee.
    regions_declined: Option<Declined>,
    /// The symbolic work that is left.
    steps: u64,
    /// The property that was last judged symbolically.
    last_asked: Option<Property>,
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
            regions_declined: None,
            steps: effort.steps_per_model(),
            last_asked: None,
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
        let affordable = match self.regions_declined {
            None => self.spent < self.effort.per_model / 2,
            Some(_) => self.steps > self.effort.steps_per_model() / 2,
        };
        affordable || self.has_graph(property, valuation)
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
        self.decide(property, game, valuation, 0)
    }

    /// Like [`Self::truth`], also when the model's budget is spent.
    /// It is kept for the valuations on which two answers differ.
    pub fn settle(&mut self, property: &Property, game: Game, valuation: &Point) -> Result<Truth, Declined> {
        self.decide(property, game, valuation, self.effort.steps_per_valuation())
    }

    /// The truth by zones or polyhedra alone, within the caller's budget.
    pub(crate) fn symbolically(
        &mut self,
        property: &Property,
        game: Game,
        valuation: &Point,
        work: &Work<'_>,
    ) -> Result<Truth, Declined> {
        Self::understands(property)?;
        Problem { start: &self.start, property, valuation }.truth(&mut self.places, game, work)
    }

    /// A concrete timed run that shows the truth, where one run can.
    pub fn evidence(&mut self, property: &Property, game: Game, valuation: &Point) -> Option<String> {
        Self::understands(property).ok()?;
        let told = |referee: &mut Self, most| {
            let solver = referee.solver(property, valuation, most).ok()?;
            Some(solver.and_then(|solver| evidence::describe(&solver, property, game)))
        };
        told(self, MOST_STATES_PREFERRED).unwrap_or_else(|| {
            let work = Work::new(self.effort.steps_per_valuation());
            let run = Problem { start: &self.start, property, valuation }.evidence(&mut self.places, &work);
            run.or_else(|| told(self, MOST_STATES_KEPT)?)
        })
    }

    /// `assured` is symbolic work that is granted whatever the model has cost so far.
    fn decide(&mut self, property: &Property, game: Game, valuation: &Point, assured: u64) -> Result<Truth, Declined> {
        Self::understands(property)?;
        if self.regions_declined.is_none() || self.has_graph(property, valuation) {
            match self.by_regions(property, game, valuation, MOST_STATES_PREFERRED) {
                Err(declined @ (Declined::TooLarge | Declined::NoRegions(_))) => self.regions_declined = Some(declined),
                decided => return decided,
            }
        }
        // Symbolic work serves one property only, so each gets a little, however much the others took.
        if self.last_asked.as_ref() != Some(property) {
            self.last_asked = Some(property.clone());
            self.steps = self.steps.max(self.effort.steps_per_model() / 5);
        }
        let work = Work::new(self.steps.min(self.effort.steps_per_valuation()).max(assured));
        let truth = self.symbolically(property, game, valuation, &work);
        self.steps = self.steps.saturating_sub(work.spent());
        match (truth, self.regions_declined) {
            (Err(Declined::TooLarge), Some(Declined::TooLarge)) if self.effort.per_graph > MOST_STATES_PREFERRED => {
                self.by_regions(property, game, valuation, usize::MAX)
            }
            _ => truth,
        }
    }

    fn has_graph(&self, property: &Property, valuation: &Point) -> bool {
        self.graphs.contains_key(&(valuation.clone(), property.window.clone()))
    }

    fn by_regions(
        &mut self,
        property: &Property,
        game: Game,
        valuation: &Point,
        most: usize,
    ) -> Result<Truth, Declined> {
        self.solver(property, valuation, most)?
            .map_or(Ok(Truth::NoInitialState), |solver| solver.decide(property, game))
    }

    /// `None` where there is no initial state. `most` bounds the states of a new graph.
    fn solver(&mut self, property: &Property, valuation: &Point, most: usize) -> Result<Option<Solver<'_>>, Declined> {
        let key = (valuation.clone(), property.window.clone());
        if self.spent - self.released > MOST_STATES_KEPT && !self.graphs.contains_key(&key) {
            self.graphs.clear();
            self.released = self.spent;
        }
        let graph = match self.graphs.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let limit = if self.spent < self.effort.per_model { self.effort.per_graph.min(most) } else { 0 };
                let window = property.window.as_ref();
                new.insert(Graph::build(&mut self.places, &self.start, window, valuation, limit, &mut self.spent)?)
            }
        };
        Ok(graph.as_ref().map(|graph| Solver { graph, places: &self.places }))
    }
}
