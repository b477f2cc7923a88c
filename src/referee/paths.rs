//! Reachability without regions: each path is a linear system over its delays.
//!
//! It decides when it finds the goal or runs out of paths, which small witnesses nearly always allow.

use std::collections::{BTreeMap, VecDeque};

use super::discrete::{AtomId, PlaceId, Places};
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational};
use crate::model::{Binary, Expr, Formula, GLOBAL_TIME, Property, Unary};

const MOST_PATHS: usize = 200;
const MOST_EDGES: usize = 10;

#[derive(Clone)]
struct Prefix {
    place: PlaceId,
    edges: usize,
    /// Each clock's value, over the initial values and the delays so far.
    clocks: BTreeMap<Name, Linear>,
    feasible: Convex,
}

pub fn decide(places: &mut Places<'_>, start: &Convex, property: &Property, valuation: &Point) -> Option<bool> {
    let (hold, goal, negate) = match &property.formula {
        Formula::Unary(Unary::Ef, goal) => (Expr::TRUE, goal.clone(), false),
        Formula::Unary(Unary::AgNot, goal) => (Expr::TRUE, goal.clone(), true),
        Formula::Unary(Unary::Ag, kept) => (Expr::TRUE, kept.clone().negated(), true),
        Formula::Binary(Binary::Eu, hold, goal) => (hold.clone(), goal.clone(), false),
        _ => return None,
    };
    if places.assignments.iter().flat_map(|(_, value)| value.names()).any(|name| places.slot(name).is_some()) {
        return None;
    }
    let global = Name::from(GLOBAL_TIME);
    let window = property.window.as_ref().map(|window| window.atoms(&global)).unwrap_or_default();
    let mut clocks = BTreeMap::from([(global, Linear::default())]);
    clocks.extend(places.model.clocks.iter().map(|clock| (clock.clone(), clock.into())));
    let first =
        Prefix { place: places.initial().ok()??, edges: 0, clocks, feasible: start.map(|linear| linear.at(valuation)) };
    let mut queue = VecDeque::from([first]);
    for _ in 0..MOST_PATHS {
        let Some(prefix) = queue.pop_front() else { return Some(negate) };
        let prefix = prefix.waited(places, valuation).filter(|prefix| prefix.edges <= MOST_EDGES)?;
        let place = places.get(prefix.place);
        if places.satisfies(place, &goal).ok()?
            && !prefix.clone().assuming(window.iter(), places, valuation).feasible.is_empty()
        {
            return Some(!negate);
        }
        if !places.satisfies(place, &hold).ok()? {
            continue;
        }
        for fired in places.moves(prefix.place).ok()?.iter() {
            let mut next = prefix.clone().requiring(&fired.guard, places, valuation);
            for (clock, value) in fired.assignments.iter().map(|&id| places.assignments[id]) {
                let value = next.concrete(value, places, valuation);
                next.clocks.insert(clock.clone(), value);
            }
            (next.place, next.edges) = (fired.target, prefix.edges + 1);
            queue.extend(
                Some(next.requiring(&places.get(fired.target).invariant, places, valuation))
                    .filter(|next| !next.feasible.is_empty()),
            );
        }
    }
    None
}

impl Prefix {
    fn concrete(&self, linear: &Linear, places: &Places<'_>, valuation: &Point) -> Linear {
        let discrete =
            |name: &Name| places.get(self.place).values.get(places.slot(name)?)?.number().cloned().map(Linear::from);
        linear.at(valuation).substitute(&|name| self.clocks.get(name).cloned().or_else(|| discrete(name)))
    }

    fn assuming<'a>(mut self, atoms: impl Iterator<Item = &'a Atom>, places: &Places<'_>, valuation: &Point) -> Self {
        let atoms: Vec<Atom> = atoms.map(|atom| atom.map(|linear| self.concrete(linear, places, valuation))).collect();
        self.feasible = self.feasible.and(atoms);
        self
    }

    fn requiring(self, atoms: &[AtomId], places: &Places<'_>, valuation: &Point) -> Self {
        self.assuming(atoms.iter().map(|&id| places.atoms[id]), places, valuation)
    }

    /// After any delay. Invariants are convex, so holding at both ends they hold throughout.
    fn waited(mut self, places: &Places<'_>, valuation: &Point) -> Option<Self> {
        let place = places.get(self.place);
        if place.urgent {
            return Some(self);
        }
        // No name in a model has a space.
        let delay = Linear::from(&Name::from(format!("delay {}", self.edges)));
        for (clock, value) in &mut self.clocks {
            let mut rates = place.locations.iter().filter_map(|location| location.flows.get(clock));
            let rate = rates.next().cloned().unwrap_or(Rational::ONE);
            if rates.any(|other| *other != rate) {
                return None;
            }
            *value = value.clone().plus_times(&rate, &delay);
        }
        self.feasible = self.feasible.and([Atom::against_zero(delay, Comparison::AtLeast)]);
        Some(self.requiring(&place.invariant, places, valuation))
    }
}
