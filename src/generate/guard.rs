//! GuardGen: a guard around a witness of its context, so that the two are sure to intersect.

use super::coupled::{self, Conjunct};
use super::schema::Schema;
use super::{Dice, Shape, wide};
use crate::constraint::{Atom, Comparison, Convex, Name, Point};

/// How often to draw a witness of the coupled part, hoping that it meets the wider atoms too.
const WITNESS_ATTEMPTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Guard,
    Invariant,
}

/// What a new guard must intersect.
#[derive(Clone, Default)]
pub struct Context {
    coupled: Vec<Conjunct>,
    /// The atoms that are no part of a coupled interval guard, and a point of the whole context.
    wide: Option<(Vec<Atom>, Point)>,
}

impl Context {
    #[must_use]
    pub fn and(mut self, conjunct: Conjunct) -> Self {
        self.coupled.push(conjunct);
        self
    }

    fn witness(&self, schema: &Schema<'_>, dice: &mut Dice) -> Point {
        let mut draw = || coupled::witness(&self.coupled, schema, dice);
        let Some((atoms, known)) = &self.wide else { return draw() };
        (0..WITNESS_ATTEMPTS)
            .map(|_| draw())
            .find(|point| atoms.iter().all(|atom| atom.holds_at(point)))
            .unwrap_or_else(|| known.clone())
    }
}

/// A guard's atoms, and the guard within `domain` as a context for others.
pub fn guard(
    role: Role,
    context: &Context,
    domain: &Context,
    schema: &Schema<'_>,
    dice: &mut Dice,
) -> (Vec<Atom>, Context) {
    let witness = context.witness(schema, dice);
    let mut candidates = maximal_candidate(&witness, schema, dice);
    candidates.retain(|conjunct| role == Role::Guard || schema.deadlines || !conjunct.is_deadline(schema));
    if schema.shape == Shape::Ladder {
        // A bound on a parameter alone treats every zone of a location alike.
        candidates
            .retain(|conjunct| !matches!(conjunct, Conjunct::Bound(name, ..) if schema.parameters.contains(name)));
    }
    let (mut own, mut wide) = (domain.clone(), Vec::new());
    let mut atoms = Convex::default();
    for conjunct in dice.choose_geometric(candidates) {
        let widened = wide::widen(&conjunct, &witness, schema, dice);
        atoms = atoms.and([widened.clone().unwrap_or_else(|| conjunct.atom())]);
        match widened {
            Some(atom) => wide.push(atom),
            None => own.coupled.push(conjunct),
        }
    }
    own.wide = (!wide.is_empty()).then_some((wide, witness));
    // The paper's requirement 5 does not hold by construction: `x < p` implies `p > 0`.
    let non_negative = schema.variables().map(|name| Atom::new(name, Comparison::AtLeast, 0)).collect();
    (atoms.irredundant_within(&non_negative).atoms().to_vec(), own)
}

/// Bounds on every variable and a coupling for every clock, all true at the witness.
fn maximal_candidate(witness: &Point, schema: &Schema<'_>, dice: &mut Dice) -> Vec<Conjunct> {
    let value = |name: &Name| witness.value(name).to_integer().unwrap_or_default();
    let mut conjuncts = Vec::new();
    for name in schema.variables() {
        let open_low = value(name) > 0 && dice.coin();
        let open_high = value(name) < schema.max_constant && dice.coin();
        let low = dice.between(0, value(name) - i64::from(open_low));
        let high = dice.between(value(name) + i64::from(open_high), schema.max_constant);
        if open_low || low > 0 {
            conjuncts.push(Conjunct::Bound(
                name.clone(),
                if open_low { Comparison::Greater } else { Comparison::AtLeast },
                low,
            ));
        }
        conjuncts.push(Conjunct::Bound(
            name.clone(),
            if open_high { Comparison::Less } else { Comparison::AtMost },
            high,
        ));
    }
    for clock in &schema.clocks {
        let Some(parameter) = dice.pick(&schema.parameters) else { break };
        let order = value(clock).cmp(&value(parameter));
        let fitting: Vec<_> = Comparison::ALL
            .into_iter()
            .filter(|comparison| *comparison != Comparison::Equal && comparison.accepts(order))
            .collect();
        conjuncts.extend(dice.pick(&fitting).map(|&comparison| Conjunct::Coupling {
            clock: clock.clone(),
            comparison,
            parameter: parameter.clone(),
        }));
    }
    conjuncts
}
