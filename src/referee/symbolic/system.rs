//! What delays and edges do to shapes, forwards and backwards.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ceilings::{Ceiling, Ceilings};
use super::frame::{Frame, integers};
use super::row::{Row, dot, mix};
use super::shape::{Shape, Shapes};
use super::work::{Attempt, Work};
use crate::constraint::{Comparison, Linear, Name, Rational};
use crate::referee::Declined;
use crate::referee::discrete::{AtomId, Place, PlaceId, Places};

/// The clock side of a place.
pub struct Site<S: Shape> {
    pub invariant: Vec<S::Cut>,
    /// The directions of time, forwards and backwards. `None` if the place is urgent.
    directions: Option<[Vec<i64>; 2]>,
    /// Whether time cannot pass for ever.
    pub bounded: bool,
    ceilings: Vec<Ceiling>,
    jumps: OnceCell<Rc<[Jump<S>]>>,
}

/// The clock side of a move.
pub struct Jump<S: Shape> {
    guard: Vec<S::Cut>,
    settings: Vec<Setting<S>>,
    pub target: PlaceId,
    pub controllable: bool,
}

enum Setting<S: Shape> {
    /// The new value does not depend on the old one. The cuts say that the clock has it.
    Fresh(usize, Vec<S::Cut>),
    /// Each of the two values as a term in the other, with its divisor.
    Shift { clock: usize, new: (Vec<i64>, i64), old: (Vec<i64>, i64) },
}

pub struct System<'a, 'm, S: Shape> {
    pub places: &'a mut Places<'m>,
    pub frame: &'a Frame,
    pub work: &'a Work<'a>,
    ceilings: &'a Ceilings<'m>,
    sites: FxHashMap<PlaceId, Rc<Site<S>>>,
}

/// `None` if the automata disagree on it.
pub fn rate(place: &Place<'_>, clock: &Name) -> Option<Rational> {
    let mut stated = place.locations.iter().filter_map(|location| location.flows.get(clock));
    let rate = stated.next().cloned().unwrap_or(Rational::ONE);
    stated.all(|other| *other == rate).then_some(rate)
}

pub fn cuts<S: Shape>(rows: &[Row]) -> Attempt<Vec<S::Cut>> {
    rows.iter().try_fold(Vec::new(), |mut all, row| {
        all.append(&mut S::cuts(row)?);
        Ok(all)
    })
}

impl<'a, 'm, S: Shape> System<'a, 'm, S> {
    pub fn new(places: &'a mut Places<'m>, frame: &'a Frame, ceilings: &'a Ceilings<'m>, work: &'a Work<'a>) -> Self {
        Self { places, frame, work, ceilings, sites: FxHashMap::default() }
    }

    /// The clock values that satisfy the cuts.
    pub fn all(&self, cuts: &[S::Cut]) -> Attempt<Option<S>> {
        S::everything(self.frame.clocks.len()).cut(cuts, self.work)
    }

    fn rows(&self, atoms: &[AtomId], place: PlaceId) -> Attempt<Vec<Row>> {
        self.work.spend(80 * atoms.len())?;
        atoms.iter().map(|&atom| self.frame.row_in(atom, self.places.get(place), self.places, self.work)).collect()
    }

    pub fn site(&mut self, id: PlaceId) -> Attempt<Rc<Site<S>>> {
        if let Some(site) = self.sites.get(&id) {
            return Ok(site.clone());
        }
        let place = self.places.get(id);
        self.work.spend(400 + self.frame.clocks.len() * (60 + 8 * place.locations.len()))?;
        self.work.keep(30 + 4 * self.frame.clocks.len() + 3 * place.invariant.len())?;
        let (ceilings, invariant) = (self.ceilings.at(&place.locations), self.rows(&place.invariant, id)?);
        let forwards = (!place.urgent).then(|| self.direction(place, &ceilings)).transpose()?;
        let stops = |row: &Row, direction: &[i64]| match dot(row.factors(), direction) {
            0 => false,
            slope => slope > 0 || row.is_equality(),
        };
        let site = Rc::new(Site {
            bounded: forwards.as_ref().is_none_or(|direction| invariant.iter().any(|row| stops(row, direction))),
            invariant: cuts::<S>(&invariant)?,
            directions: forwards.map(|forwards| [forwards.clone(), forwards.iter().map(|rate| -rate).collect()]),
            ceilings,
            jumps: OnceCell::new(),
        });
        self.sites.insert(id, site.clone());
        Ok(site)
    }

    /// A clock that is unread moves with the others, so that its rate never calls for polyhedra.
    fn direction(&self, place: &Place<'_>, ceilings: &[Ceiling]) -> Attempt<Vec<i64>> {
        let mut rates = Vec::new();
        for (clock, ceiling) in self.frame.clocks.iter().zip(ceilings) {
            let rate = || rate(place, clock).ok_or(Declined::Unsettled("a clock that has two rates at once"));
            rates.push((*ceiling != Ceiling::Unread).then(rate).transpose()?);
        }
        let usual = rates.iter().flatten().next().cloned().unwrap_or(Rational::ONE);
        Ok(integers(&rates.into_iter().map(|rate| rate.unwrap_or_else(|| usual.clone())).collect::<Vec<_>>())?.0)
    }

    /// One for each of the place's moves, in their order.
    pub fn jumps(&mut self, place: PlaceId) -> Attempt<Rc<[Jump<S>]>> {
        let site = self.site(place)?;
        if let Some(jumps) = site.jumps.get() {
            return Ok(jumps.clone());
        }
        let mut jumps = Vec::new();
        for fired in self.places.moves(place)?.iter() {
            self.work.spend(300 + (400 + 20 * self.frame.clocks.len()) * fired.values.len())?;
            self.work.keep(30 + 3 * fired.guard.len() + 20 * fired.values.len())?;
            let settings = fired.assignments.iter().zip(&fired.values);
            let settings = settings.map(|(&id, value)| self.setting(self.places.assignments[id].0, value));
            jumps.push(Jump {
                guard: cuts::<S>(&self.rows(&fired.guard, place)?)?,
                settings: settings.collect::<Attempt<_>>()?,
                target: fired.target,
                controllable: fired.controllable,
            });
        }
        Ok(site.jumps.get_or_init(|| jumps.into()).clone())
    }

    fn setting(&self, clock: &Name, value: &Linear) -> Attempt<Setting<S>> {
        let clock = self.frame.clock(clock).ok_or(Declined::Unsettled("an update of a clock that is not declared"))?;
        let (mut numbers, divisor) = self.frame.term(value)?;
        let own = numbers[clock];
        if own == 0 {
            numbers[clock] = -divisor;
            return Ok(Setting::Fresh(clock, S::cuts(&Row::new(numbers, Comparison::Equal)?)?));
        }
        let solved = numbers.iter().enumerate().map(|(at, &number)| {
            if at == clock { Ok(own.signum() * divisor) } else { mix(-own.signum(), number, 0, 0) }
        });
        Ok(Setting::Shift { clock, old: (solved.collect::<Attempt<_>>()?, own.abs()), new: (numbers, divisor) })
    }

    /// Where the jump leads from the shape, before the target's invariant is tested.
    pub fn after(&self, jump: &Jump<S>, shape: &S) -> Attempt<Option<S>> {
        let mut shape = shape.clone().cut(&jump.guard, self.work)?;
        for setting in &jump.settings {
            let Some(before) = shape else { break };
            shape = match setting {
                Setting::Fresh(clock, cuts) => before.freed(*clock, self.work)?.cut(cuts, self.work)?,
                Setting::Shift { clock, old, .. } => Some(before.substituted(*clock, &old.0, old.1, self.work)?),
            };
        }
        Ok(shape)
    }

    /// The values of `source` from which the jump leads into `target`.
    pub fn before(&self, jump: &Jump<S>, source: &S, target: &S) -> Attempt<Option<S>> {
        let Some(source) = source.clone().cut(&jump.guard, self.work)? else { return Ok(None) };
        let mut shape = target.clone();
        for setting in jump.settings.iter().rev() {
            shape = match setting {
                Setting::Fresh(clock, cuts) => match shape.cut(cuts, self.work)? {
                    Some(set) => set.freed(*clock, self.work)?,
                    None => return Ok(None),
                },
                Setting::Shift { clock, new, .. } => shape.substituted(*clock, &new.0, new.1, self.work)?,
            };
        }
        source.cut(&shape.facets(), self.work)
    }

    /// The values of the shape at which the jump can be taken.
    pub fn enabled(&mut self, jump: &Jump<S>, shape: &S) -> Attempt<Option<S>> {
        let target = self.site(jump.target)?;
        self.all(&target.invariant)?.map_or(Ok(None), |allowed| self.before(jump, shape, &allowed))
    }

    /// What entering a place in the shape and waiting there leads to, and values with the same futures as those.
    pub fn settled(&mut self, place: PlaceId, shape: S) -> Attempt<Option<S>> {
        let site = self.site(place)?;
        let Some(mut shape) = shape.cut(&site.invariant, self.work)? else { return Ok(None) };
        for (clock, _) in site.ceilings.iter().enumerate().filter(|(_, ceiling)| **ceiling == Ceiling::Unread) {
            shape = shape.freed(clock, self.work)?;
        }
        shape = shape.widened(&site.ceilings, self.work)?;
        match &site.directions {
            // An invariant is convex, so holding at both ends of a delay it holds throughout.
            Some([forwards, _]) => shape.swept(forwards, self.work)?.cut(&site.invariant, self.work),
            None => Ok(Some(shape)),
        }
    }

    /// The values from which waiting leads into the shape, whatever the invariant says.
    pub fn past(&self, site: &Site<S>, shape: S) -> Attempt<S> {
        match &site.directions {
            Some([_, backwards]) => shape.swept(backwards, self.work),
            None => Ok(shape),
        }
    }

    pub fn pasts(&self, site: &Site<S>, shapes: &[S]) -> Attempt<Vec<S>> {
        shapes.iter().map(|shape| self.past(site, shape.clone())).collect()
    }

    /// The values at which no edge is enabled, now or later. Waiting must not lead out of the shape.
    pub fn deadlocks(&mut self, place: PlaceId, shape: &S) -> Attempt<Shapes<S>> {
        let (site, mut live) = (self.site(place)?, Vec::new());
        for jump in self.jumps(place)?.iter() {
            let Some(enabled) = self.enabled(jump, shape)? else { continue };
            let past = self.past(&site, enabled)?;
            if past.includes(shape, self.work)? {
                return Ok(Shapes::default());
            }
            live.push(past);
        }
        Shapes::of(shape).minus(&live, self.work)
    }

    pub fn holds(&self, predicate: &crate::model::Expr, place: PlaceId) -> Attempt<bool> {
        self.work.spend(100)?;
        Ok(self.places.satisfies(self.places.get(place), predicate)?)
    }
}
