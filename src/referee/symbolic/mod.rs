//! The truth at one valuation from sets of clock values, at a cost that does not grow with the size of the constants.
//!
//! The sets are zones while the model keeps to differences of clocks, and otherwise polyhedra. Each step is exact, so
//! where the fixed points do not end, as they need not with stopwatches, the only harm is that the budget runs out.

mod ceilings;
mod cycles;
mod decide;
mod frame;
mod game;
mod graph;
mod polyhedron;
mod row;
mod run;
mod sample;
mod search;
mod shape;
mod system;
#[cfg(test)]
mod tests;
mod work;
mod zone;

use self::ceilings::Ceilings;
use self::decide::Decider;
use self::frame::Frame;
use self::graph::Graph;
use self::polyhedron::Polyhedron;
use self::search::Search;
use self::shape::Shape;
use self::system::System;
pub(crate) use self::work::Work;
use self::work::{Attempt, Obstacle};
use self::zone::Zone;
use super::discrete::Places;
use super::{Declined, Game, Truth};
use crate::constraint::{Convex, Point};
use crate::model::Property;

/// A property at one valuation.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The initial values of clocks and parameters.
    pub start: &'a Convex,
    pub property: &'a Property,
    pub valuation: &'a Point,
}

/// What to do with a graph, whichever shapes it is made of.
trait Task: Copy {
    type Output;

    fn perform<S: Shape>(self, system: &mut System<'_, '_, S>, graph: Graph<S>) -> Attempt<Self::Output>;
}

impl Task for (&Property, Game) {
    type Output = Truth;

    fn perform<S: Shape>(self, system: &mut System<'_, '_, S>, graph: Graph<S>) -> Attempt<Truth> {
        Decider { system, graph }.decide(&self.0.formula, self.1)
    }
}

impl Task for &Search {
    type Output = Option<String>;

    fn perform<S: Shape>(self, system: &mut System<'_, '_, S>, graph: Graph<S>) -> Attempt<Option<String>> {
        run::describe(system, graph, self)
    }
}

impl Problem<'_> {
    pub fn truth(self, places: &mut Places<'_>, game: Game, work: &Work<'_>) -> Result<Truth, Declined> {
        Ok(self.solve(places, (self.property, game), work)?.unwrap_or(Truth::NoInitialState))
    }

    /// A timed run that shows the truth, where a finite one can.
    pub fn evidence(self, places: &mut Places<'_>, work: &Work<'_>) -> Option<String> {
        self.solve(places, &Search::of(&self.property.formula)?, work).ok()??
    }

    /// `None` if there is no initial state.
    fn solve<T: Task>(self, places: &mut Places<'_>, task: T, work: &Work<'_>) -> Result<Option<T::Output>, Declined> {
        let solved = self.prepared(places, work).and_then(|(frame, ceilings)| {
            match perform::<Zone, T>(System::new(places, &frame, &ceilings, work), task) {
                Err(Obstacle::NotAZone) => perform::<Polyhedron, T>(System::new(places, &frame, &ceilings, work), task),
                other => other,
            }
        });
        solved
            .map_err(|obstacle| if let Obstacle::Declined(declined) = obstacle { declined } else { Declined::TooLarge })
    }

    fn prepared<'m>(&self, places: &Places<'m>, work: &Work<'_>) -> Attempt<(Frame, Ceilings<'m>)> {
        let frame = Frame::new(places, self.start, self.property.window.as_ref(), self.valuation, work)?;
        let ceilings = Ceilings::new(places, &frame, work)?;
        Ok((frame, ceilings))
    }
}

fn perform<S: Shape, T: Task>(mut system: System<'_, '_, S>, task: T) -> Attempt<Option<T::Output>> {
    let Some(initial) = system.places.initial()? else { return Ok(None) };
    Graph::new(&mut system, initial)?.map(|graph| task.perform(&mut system, graph)).transpose()
}
