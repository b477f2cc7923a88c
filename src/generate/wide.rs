//! Atoms beyond coupled interval guards. Each is built around the witness, like the one that it replaces.

use super::Dice;
use super::coupled::Conjunct;
use super::schema::Schema;
use crate::constraint::{Atom, Comparison, Linear, Point, Rational};

/// A wider atom in place of `conjunct`, if the model's features and the dice call for one.
pub fn widen(conjunct: &Conjunct, witness: &Point, schema: &Schema<'_>, dice: &mut Dice) -> Option<Atom> {
    let on = &schema.on;
    let mut used = |switch: bool| switch && dice.one_in(3);
    let (equality, linear, rational, difference) =
        (used(on.equalities), used(on.linear_terms), used(on.rational_constants), used(on.clock_differences));
    if !(equality || linear || rational || difference) {
        return None;
    }
    let (subject, comparison, mut term) = match conjunct {
        Conjunct::Bound(name, comparison, _) => (name, *comparison, Linear::from(name)),
        Conjunct::Coupling { clock, comparison, parameter } => {
            (clock, *comparison, Linear::from(clock).minus(&parameter.into()))
        }
    };
    if difference && schema.clocks.contains(subject) {
        let others: Vec<_> = schema.clocks.iter().filter(|clock| *clock != subject).collect();
        term = term.minus(&dice.pick(&others).map_or_else(Linear::default, |&other| other.into()));
    }
    if linear {
        for parameter in schema.parameters.iter().filter(|parameter| *parameter != subject) {
            term = term.plus_times(&dice.between(-1, 1).into(), &parameter.into());
        }
    }
    let comparison = if equality { Comparison::Equal } else { comparison };
    let fraction = if rational { Rational::from(dice.between(2, 3)).inverse() } else { Rational::ZERO };
    let room =
        |least: i64, dice: &mut Dice| &Rational::from(dice.between(if rational { 0 } else { least }, 2)) + &fraction;
    let margin = match comparison {
        Comparison::Equal => Rational::ZERO,
        Comparison::Less => room(1, dice),
        Comparison::AtMost => room(0, dice),
        Comparison::AtLeast => -&room(0, dice),
        Comparison::Greater => -&room(1, dice),
    };
    let bound = &term.evaluate(witness) + &margin;
    Some(Atom::new(term, comparison, bound))
}
