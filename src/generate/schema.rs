//! ConstructSchema: the specification with every range drawn, for one model.

use super::dice::{Dice, Probability};
use super::{Count, Shape, Specification};
use crate::constraint::Name;

pub struct Schema<'a> {
    /// For the switches that are consulted once.
    pub specification: &'a Specification,
    pub shape: Shape,
    pub automata: usize,
    pub locations: Count,
    pub clocks: Vec<Name>,
    pub parameters: Vec<Name>,
    pub max_constant: i64,
    pub invariant: Probability,
    pub guard: Probability,
    pub reset: Probability,
    pub controllable: Probability,
    pub accepting: Probability,
    pub cycles: bool,
    pub deadlines: bool,
    pub on: Switches,
}

/// The features that this model may use.
pub struct Switches {
    pub silent_edges: bool,
    pub urgent_locations: bool,
    pub equalities: bool,
    pub linear_terms: bool,
    pub rational_constants: bool,
    pub clock_differences: bool,
    pub clock_updates: bool,
    pub stopwatches: bool,
    pub flows: bool,
}

/// The usual letters first, then numbered.
fn names(letters: [&str; 3], count: usize) -> Vec<Name> {
    (0..count)
        .map(|number| {
            letters.get(number).map_or_else(|| format!("{}{number}", letters[0]).into(), |&letter| letter.into())
        })
        .collect()
}

impl<'a> Schema<'a> {
    pub fn construct(specification: &'a Specification, shape: Shape, dice: &mut Dice) -> Self {
        let features = &specification.features;
        let network = features.network.happens(dice);
        let parameters = if features.no_parameters.happens(dice) { 0 } else { specification.parameters.draw(dice) };
        Self {
            specification,
            shape,
            automata: if network { specification.network_automata.draw(dice) } else { 1 },
            locations: if network { specification.network_locations } else { specification.locations },
            clocks: names(["x", "y", "z"], specification.clocks.draw(dice)),
            parameters: names(["p", "q", "r"], parameters),
            max_constant: specification.max_constant.draw(dice) as i64,
            invariant: specification.invariant.draw(dice),
            guard: specification.guard.draw(dice),
            reset: specification.reset.draw(dice),
            controllable: specification.controllable.draw(dice),
            accepting: specification.accepting.draw(dice),
            cycles: specification.cycles.happens(dice),
            deadlines: specification.deadlines.happens(dice),
            on: Switches {
                silent_edges: features.silent_edges.happens(dice),
                urgent_locations: features.urgent_locations.happens(dice),
                equalities: features.equalities.happens(dice),
                linear_terms: features.linear_terms.happens(dice),
                rational_constants: features.rational_constants.happens(dice),
                clock_differences: features.clock_differences.happens(dice),
                clock_updates: features.clock_updates.happens(dice),
                stopwatches: features.stopwatches.happens(dice),
                flows: features.flows.happens(dice),
            },
        }
    }

    /// Clocks, then parameters.
    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.clocks.iter().chain(&self.parameters)
    }
}
