//! Random models that are meaningful by construction, after section 4 of the paper.
//!
//! A model depends only on the seed, the specification and its index.

mod automaton;
mod coupled;
mod dice;
mod discrete;
mod graph;
mod guard;
mod luck;
mod range;
mod schema;
mod slots;
mod specification;
mod wide;

pub use dice::{Dice, ModelIndex, Seed};
pub(crate) use luck::Luck;
pub use range::{Chance, Count};
pub use slots::Slots;
pub use specification::{Features, Specification};

use crate::model::Model;

pub fn generate(specification: &Specification, seed: Seed, index: ModelIndex) -> Model {
    generate_by(specification, &Luck::new(seed, index))
}

pub(crate) fn generate_by(specification: &Specification, luck: &Luck) -> Model {
    let mut dice = luck.dice("model");
    let schema = schema::Schema::construct(specification, &mut dice);
    automaton::network(&schema, &mut dice)
}
