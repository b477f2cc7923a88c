//! How much of each clock's value can still matter in a location.

use rustc_hash::FxHashMap;

use super::frame::Frame;
use super::row::Row;
use super::work::{Attempt, Work};
use crate::constraint::{Name, Rational};
use crate::model::{Automaton, Guard, Location, Update};
use crate::referee::discrete::Places;

/// Later variants say less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ceiling {
    /// It is set before anything reads it.
    Unread,
    /// All values above this one have the same future.
    UpTo(i64),
    Exact,
}

pub struct Ceilings<'m> {
    /// For each automaton, what it alone may read of each clock from each of its locations on.
    local: Vec<FxHashMap<&'m Name, Vec<Ceiling>>>,
    /// What the property reads.
    always: Vec<Ceiling>,
    /// The clocks that run backwards somewhere, and so may come back from above a ceiling.
    falling: Vec<usize>,
}

fn raise_for(ceilings: &mut [Ceiling], row: &Row) {
    let read = || row.factors().iter().enumerate().filter(|(_, factor)| **factor != 0);
    let alone = read().count() == 1;
    for (clock, factor) in read() {
        let ceiling =
            if alone && factor.abs() == 1 { Ceiling::UpTo((-row.constant() * factor).max(0)) } else { Ceiling::Exact };
        ceilings[clock] = ceilings[clock].max(ceiling);
    }
}

/// Whether any of them rose.
fn raise_to(ceilings: &mut [Ceiling], others: &[Ceiling]) -> bool {
    let rising = ceilings.iter_mut().zip(others).filter(|(own, other)| **own < **other);
    rising.map(|(own, other)| *own = *other).count() > 0
}

impl<'m> Ceilings<'m> {
    pub fn new(places: &Places<'m>, frame: &Frame, work: &Work<'_>) -> Attempt<Self> {
        let mut always = vec![Ceiling::Unread; frame.clocks.len()];
        frame.window.iter().for_each(|row| raise_for(&mut always, row));
        let flows = places.model.locations().flat_map(|location| &location.flows);
        let falling = flows.filter(|(_, rate)| Rational::is_negative(rate)).filter_map(|(clock, _)| frame.clock(clock));
        let local = places.model.automata.iter().map(|automaton| of_automaton(automaton, places, frame, work));
        Ok(Self { local: local.collect::<Attempt<_>>()?, always, falling: falling.collect() })
    }

    /// `locations` has one for each automaton.
    pub fn at(&self, locations: &[&Location]) -> Vec<Ceiling> {
        let mut ceilings = self.always.clone();
        for own in self.local.iter().zip(locations).filter_map(|(local, location)| local.get(&location.name)) {
            raise_to(&mut ceilings, own);
        }
        for &clock in &self.falling {
            if ceilings[clock] != Ceiling::Unread {
                ceilings[clock] = Ceiling::Exact;
            }
        }
        ceilings
    }
}

fn of_automaton<'m>(
    automaton: &'m Automaton,
    places: &Places<'_>,
    frame: &Frame,
    work: &Work<'_>,
) -> Attempt<FxHashMap<&'m Name, Vec<Ceiling>>> {
    let exactly = |ceilings: &mut [Ceiling], names: &mut dyn Iterator<Item = &Name>| {
        names.filter_map(|name| frame.clock(name)).for_each(|clock| ceilings[clock] = Ceiling::Exact);
    };
    let read = |ceilings: &mut [Ceiling], guard: &Guard| {
        for atom in &guard.atoms {
            match places.atoms.binary_search(&atom).ok().and_then(|id| frame.atoms[id].as_ref()) {
                Some(row) => raise_for(ceilings, row),
                None => exactly(ceilings, &mut atom.names()),
            }
        }
    };
    let mut table = FxHashMap::default();
    for location in &automaton.locations {
        let mut ceilings = vec![Ceiling::Unread; frame.clocks.len()];
        for guard in location.edges.iter().map(|edge| &edge.guard).chain([&location.invariant]) {
            work.spend(20 + 150 * guard.atoms.len())?;
            read(&mut ceilings, guard);
        }
        work.keep(2 * ceilings.len())?;
        table.insert(&location.name, ceilings);
    }
    let (mut rising, mut before) = (true, Vec::new());
    while std::mem::take(&mut rising) {
        for location in automaton.locations.iter().rev() {
            for edge in &location.edges {
                work.spend(60 + frame.clocks.len() * (2 + 4 * edge.updates.len()))?;
                let Some(after) = table.get(&edge.target) else { continue };
                before.clone_from(after);
                for update in edge.updates.iter().rev() {
                    let Update::Clock(clock, value) = update else { continue };
                    frame.clock(clock).into_iter().for_each(|clock| before[clock] = Ceiling::Unread);
                    exactly(&mut before, &mut value.names());
                }
                rising |= table.get_mut(&location.name).is_some_and(|own| raise_to(own, &before));
            }
        }
    }
    Ok(table)
}
