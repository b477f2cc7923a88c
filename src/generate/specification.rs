//! The paper's model specification, with what it leaves open and a switch for each wider feature.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Chance, Count};

/// Sizes and densities of random models. The defaults are the paper's.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Specification {
    pub locations: Count,
    pub clocks: Count,
    pub parameters: Count,
    /// The least number of edges that leave a location.
    pub outdegree: Count,
    pub max_constant: Count,
    /// That a location has an invariant.
    pub invariant: Chance,
    /// That a model's invariants may bound clocks from above. Leaving a construct out uncovers the faults that it masks.
    pub deadlines: Chance,
    /// That an edge has a guard.
    pub guard: Chance,
    /// That an edge resets clocks.
    pub reset: Chance,
    /// That an action belongs to the controller.
    pub controllable: Chance,
    /// That a location other than the initial one accepts. At least one always does.
    pub accepting: Chance,
    /// That the initial location accepts.
    pub initial_accepting: Chance,
    /// That a model's edges may lead back.
    pub cycles: Chance,
    /// That a model's graph starts from a spanning tree.
    pub all_reachable: Chance,
    /// That some valuation is sure to have an initial state.
    pub satisfiable_start: Chance,
    /// Automata in a network.
    pub network_automata: Count,
    /// Locations of each automaton in a network.
    pub network_locations: Count,
    pub features: Features,
}

/// For each feature beyond the paper's language, the chance that a model may use it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Features {
    /// Several automata that synchronise on shared actions.
    pub network: Chance,
    pub silent_edges: Chance,
    pub urgent_locations: Chance,
    pub equalities: Chance,
    /// Such as `x <= 2*p + q - 1`.
    pub linear_terms: Chance,
    pub rational_constants: Chance,
    /// Such as `x - y < p`.
    pub clock_differences: Chance,
    pub bounded_parameters: Chance,
    /// Clocks that do not start at zero.
    pub initial_clocks: Chance,
    pub no_parameters: Chance,
    /// Bounded integer variables.
    pub integers: Chance,
    pub booleans: Chance,
    /// Clocks that are set to values other than zero.
    pub clock_updates: Chance,
    pub stopwatches: Chance,
    pub flows: Chance,
    /// That timed properties are asked of the model.
    pub timed_properties: Chance,
}

impl Features {
    /// Every feature at the same chance.
    pub fn all(chance: Chance) -> Self {
        Self {
            network: chance,
            silent_edges: chance,
            urgent_locations: chance,
            equalities: chance,
            linear_terms: chance,
            rational_constants: chance,
            clock_differences: chance,
            bounded_parameters: chance,
            initial_clocks: chance,
            no_parameters: chance,
            integers: chance,
            booleans: chance,
            clock_updates: chance,
            stopwatches: chance,
            flows: chance,
            timed_properties: chance,
        }
    }
}

impl Default for Specification {
    fn default() -> Self {
        Self {
            locations: Count::new(3, 8),
            clocks: Count::new(1, 2),
            parameters: Count::new(1, 2),
            outdegree: Count::new(1, 2),
            max_constant: Count::new(10, 10),
            invariant: Chance::percent(50),
            deadlines: Chance::ALWAYS,
            guard: Chance::percent(50),
            reset: Chance::percent(10),
            controllable: Chance::percent(50),
            accepting: Chance::percent(20),
            initial_accepting: Chance::percent(3),
            cycles: Chance::ALWAYS,
            all_reachable: Chance::ALWAYS,
            satisfiable_start: Chance::ALWAYS,
            network_automata: Count::new(2, 2),
            network_locations: Count::new(2, 3),
            features: Features::default(),
        }
    }
}

impl Specification {
    /// The first key whose value is out of range, and what is wrong with it.
    pub fn out_of_range(&self) -> Option<(&'static str, String)> {
        let ranges = [
            ("locations", self.locations, 1, 200),
            ("clocks", self.clocks, 1, 8),
            ("parameters", self.parameters, 0, 8),
            ("outdegree", self.outdegree, 0, 20),
            ("max_constant", self.max_constant, 1, 1000),
            ("network_automata", self.network_automata, 1, 8),
            ("network_locations", self.network_locations, 1, 200),
        ];
        let (key, _, low, high) = ranges.into_iter().find(|(_, count, low, high)| !count.within(*low, *high))?;
        Some((key, format!("`{key}` must lie between {low} and {high}")))
    }
}
