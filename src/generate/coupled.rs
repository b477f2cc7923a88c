//! Coupled interval guards, as far as their integer witnesses go: tightening and WitnessGen.

use std::collections::BTreeMap;

use super::Dice;
use super::schema::Schema;
use crate::constraint::{Atom, Comparison, Name, Point};

/// A conjunct of a coupled interval guard.
#[derive(Clone, Debug)]
pub enum Conjunct {
    Bound(Name, Comparison, i64),
    Coupling { clock: Name, comparison: Comparison, parameter: Name },
}

impl Conjunct {
    /// Whether it bounds a clock from above.
    pub fn is_deadline(&self, schema: &Schema<'_>) -> bool {
        let (Self::Bound(name, comparison, _) | Self::Coupling { clock: name, comparison, .. }) = self;
        *comparison <= Comparison::Equal && schema.clocks.contains(name)
    }

    pub fn atom(&self) -> Atom {
        match self {
            Self::Bound(name, comparison, bound) => Atom::new(name, *comparison, *bound),
            Self::Coupling { clock, comparison, parameter } => Atom::new(clock, *comparison, parameter),
        }
    }
}

/// For each variable, its least and greatest integer value.
type Ranges = BTreeMap<Name, (i64, i64)>;

/// Narrows the range of `name` to the integers that compare so with some integer of `other`.
fn narrow(ranges: &mut Ranges, name: &Name, comparison: Comparison, (other_low, other_high): (i64, i64)) {
    let Some((low, high)) = ranges.get_mut(name) else { return };
    match comparison {
        Comparison::Less => *high = (*high).min(other_high - 1),
        Comparison::AtMost => *high = (*high).min(other_high),
        Comparison::Equal => (*low, *high) = ((*low).max(other_low), (*high).min(other_high)),
        Comparison::AtLeast => *low = (*low).max(other_low),
        Comparison::Greater => *low = (*low).max(other_low + 1),
    }
}

/// Runs to a fixed point, because clocks that share a parameter narrow one another through it.
fn tighten(ranges: &mut Ranges, guard: &[Conjunct]) {
    loop {
        let before = ranges.clone();
        for conjunct in guard {
            match conjunct {
                Conjunct::Bound(name, comparison, bound) => narrow(ranges, name, *comparison, (*bound, *bound)),
                Conjunct::Coupling { clock, comparison, parameter } => {
                    narrow(ranges, clock, *comparison, before[parameter]);
                    narrow(ranges, parameter, comparison.flipped(), before[clock]);
                }
            }
        }
        if *ranges == before {
            return;
        }
    }
}

/// WitnessGen: an integer point of a guard that has one, with unbounded intervals capped at the largest constant.
pub fn witness(guard: &[Conjunct], schema: &Schema<'_>, dice: &mut Dice) -> Point {
    let mut ranges: Ranges = schema.variables().map(|name| (name.clone(), (0, schema.max_constant))).collect();
    for group in [&schema.parameters, &schema.clocks] {
        tighten(&mut ranges, guard);
        for name in group {
            let (low, high) = ranges[name];
            let value = dice.between(low, high);
            ranges.insert(name.clone(), (value, value));
        }
    }
    ranges.into_iter().map(|(name, (value, _))| (name, value.into())).collect()
}
