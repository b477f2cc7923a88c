//! Random models that are meaningful by construction, after section 4 of the paper.
//!
//! A model depends only on the seed, the specification and its index.

mod automaton;
mod coupled;
mod dice;
mod discrete;
mod graph;
mod guard;
mod range;
mod schema;
mod slots;
mod specification;
mod wide;

pub(crate) use dice::Luck;
pub use dice::{Dice, ModelIndex, Seed};
pub(crate) use graph::Shape;
pub use range::{Chance, Count};
pub use slots::Slots;
pub use specification::{Features, Specification};

use crate::model::Model;

pub fn generate(specification: &Specification, seed: Seed, index: ModelIndex) -> Model {
    generate_by(specification, &Luck::new(seed, index))
}

pub(crate) fn generate_by(specification: &Specification, luck: &Luck) -> Model {
    generate_shaped(specification, Shape::Tree, luck)
}

pub(crate) fn generate_shaped(specification: &Specification, shape: Shape, luck: &Luck) -> Model {
    let mut dice = luck.dice("model");
    let schema = schema::Schema::construct(specification, shape, &mut dice);
    automaton::network(&schema, &mut dice)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Dialect, no_includes, read_model};
    use crate::text::Source;

    #[test]
    fn a_ladder_has_several_ways_on_and_no_short_cut_to_its_goal() {
        let specification = Specification { initial_accepting: Chance::NEVER, ..Specification::default() };
        for index in 0..100 {
            let model = generate_shaped(&specification, Shape::Ladder, &Luck::new(Seed(1), ModelIndex(index)));
            let automaton = &model.automata[0];
            for (number, location) in automaton.locations.iter().enumerate() {
                let targets = location.edges.iter().map(|edge| automaton.position(&edge.target).unwrap());
                let onwards: Vec<usize> = targets.filter(|target| *target > number).collect();
                assert!(onwards.iter().all(|target| *target == number + 1));
                assert!(number > 0 || onwards.len() > 1);
                assert_eq!(location.accepting, onwards.is_empty());
            }
            let text = Source::new("model", model.to_imi(Dialect::Current));
            assert_eq!(read_model(&text, &no_includes).unwrap(), model);
        }
    }
}
