//! The network without its clocks: tuples of locations with variable values, and the moves between them.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Declined;
use crate::constraint::{Atom, Linear, Name};
use crate::model::{Edge, Expr, Guard, Location, Model, Update, Value};

const MOST_PLACES: usize = 200_000;
const MOST_MOVES_PER_PLACE: usize = 10_000;
const NO_VALUE: Declined = Declined::Unsettled("a division with a remainder, or an overflow");

/// An index into [`Places::atoms`].
pub type AtomId = usize;
/// An index into [`Places::assignments`].
pub type AssignmentId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlaceId(pub u32);

pub struct Place<'m> {
    pub locations: Vec<&'m Location>,
    pub values: Vec<Value>,
    pub urgent: bool,
    pub invariant: Vec<AtomId>,
    /// Filled on first use, because only the clocks may keep a variable bounded.
    moves: Option<Rc<[Move<'m>]>>,
}

/// One edge, or several that synchronise, whose discrete conditions hold.
pub struct Move<'m> {
    pub action: Option<&'m Name>,
    pub controllable: bool,
    pub guard: Vec<AtomId>,
    pub assignments: Vec<AssignmentId>,
    /// The value of each assignment, with the variables as they are when it runs.
    pub values: Vec<Linear>,
    pub target: PlaceId,
}

pub struct Places<'m> {
    pub model: &'m Model,
    /// Each distinct atom of the model, sorted.
    pub atoms: Vec<&'m Atom>,
    /// Each distinct update of a clock, sorted.
    pub assignments: Vec<(&'m Name, &'m Linear)>,
    places: Vec<Place<'m>>,
    known: FxHashMap<(Vec<&'m Name>, Vec<Value>), Option<PlaceId>>,
    by_name: Vec<BTreeMap<&'m Name, &'m Location>>,
}

fn assignment(update: &Update) -> Option<(&Name, &Linear)> {
    if let Update::Clock(clock, value) = update { Some((clock, value)) } else { None }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<std::collections::BTreeSet<T>>().into_iter().collect()
}

impl<'m> Places<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            atoms: sorted(model.atoms()),
            assignments: sorted(model.updates().filter_map(assignment)),
            places: Vec::new(),
            known: FxHashMap::default(),
            by_name: model
                .automata
                .iter()
                .map(|automaton| automaton.locations.iter().map(|location| (&location.name, location)).collect())
                .collect(),
        }
    }

    pub fn get(&self, id: PlaceId) -> &Place<'m> {
        &self.places[id.0 as usize]
    }

    /// `None` if the initial values break an invariant.
    pub fn initial(&mut self) -> Result<Option<PlaceId>, Declined> {
        self.place(
            self.model.initial_locations().collect(),
            self.model.variables.iter().map(|variable| variable.value.clone()).collect(),
        )
    }

    /// The predicate's truth in each place found so far.
    pub fn satisfying(&self, predicate: &Expr) -> Result<Vec<bool>, Declined> {
        self.places.iter().map(|place| self.satisfies(place, predicate)).collect()
    }

    pub fn satisfies(&self, place: &Place<'_>, predicate: &Expr) -> Result<bool, Declined> {
        self.evaluate(predicate, &place.locations, &place.values)?.truth().ok_or(NO_VALUE)
    }

    fn evaluate(&self, expression: &Expr, locations: &[&Location], values: &[Value]) -> Result<Value, Declined> {
        let leaf = |leaf: &Expr| match leaf {
            Expr::Accepting => Some(Value::Bool(locations.iter().any(|location| location.accepting))),
            Expr::At { automaton, location } => Some(Value::Bool(
                self.model
                    .automata
                    .iter()
                    .zip(locations)
                    .any(|(member, at)| member.name == *automaton && at.name == *location),
            )),
            Expr::Variable(name) => values.get(self.slot(name)?).cloned(),
            _ => None,
        };
        // IMITATOR's integers have 32 bits.
        let fits = |value: &Value| value.number().is_none_or(|number| number.complexity() < 1 << 31);
        expression.evaluate_within(fits, &leaf).ok_or(NO_VALUE)
    }

    pub fn slot(&self, variable: &Name) -> Option<usize> {
        self.model.variables.iter().position(|other| other.name == *variable)
    }

    /// The term with these values in place of the variables.
    pub fn with_values(&self, linear: &Linear, values: &[Value]) -> Linear {
        linear.substitute(&|name| values.get(self.slot(name)?)?.number().cloned().map(Linear::from))
    }

    /// The clock part of the guards, or `None` if a discrete condition fails.
    fn clock_part<'g>(
        &self,
        guards: impl Iterator<Item = &'g Guard>,
        values: &[Value],
    ) -> Result<Option<Vec<AtomId>>, Declined> {
        let mut atoms = Vec::new();
        for guard in guards {
            for condition in &guard.conditions {
                if self.evaluate(condition, &[], values)? != Value::Bool(true) {
                    return Ok(None);
                }
            }
            atoms.extend(guard.atoms.iter().filter_map(|atom| self.atoms.binary_search(&atom).ok()));
        }
        Ok(Some(atoms))
    }

    fn place(&mut self, locations: Vec<&'m Location>, values: Vec<Value>) -> Result<Option<PlaceId>, Declined> {
        let key = (locations.iter().map(|location| &location.name).collect(), values.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(*known);
        }
        if self.places.len() == MOST_PLACES {
            return Err(Declined::TooLarge);
        }
        let id = self.clock_part(locations.iter().map(|location| &location.invariant), &values)?.map(|invariant| {
            let urgent = locations.iter().any(|location| location.urgent);
            self.places.push(Place { locations, values, urgent, invariant, moves: None });
            PlaceId(self.places.len() as u32 - 1)
        });
        self.known.insert(key, id);
        Ok(id)
    }

    /// The moves of a place that [`Self::moves`] has been asked about.
    pub fn known_moves(&self, id: PlaceId) -> &[Move<'m>] {
        self.get(id).moves.as_deref().unwrap_or_default()
    }

    pub fn moves(&mut self, id: PlaceId) -> Result<Rc<[Move<'m>]>, Declined> {
        if let Some(moves) = &self.get(id).moves {
            return Ok(moves.clone());
        }
        let mut moves = Vec::new();
        for team in self.teams(&self.get(id).locations)? {
            moves.extend(self.fire(id, &team)?);
        }
        Ok(self.places[id.0 as usize].moves.insert(moves.into()).clone())
    }

    /// Each way to fire: a silent edge alone, or one edge from every automaton that declares an action.
    fn teams(&self, locations: &[&'m Location]) -> Result<Vec<Vec<(usize, &'m Edge)>>, Declined> {
        let offers = || {
            locations
                .iter()
                .enumerate()
                .flat_map(|(member, location)| location.edges.iter().map(move |edge| (member, edge)))
        };
        let mut all: Vec<_> = offers().filter(|(_, edge)| edge.action.is_none()).map(|offer| vec![offer]).collect();
        for action in sorted(offers().filter_map(|(_, edge)| edge.action.as_ref())) {
            let mut teams = vec![Vec::new()];
            for (member, _) in
                self.model.automata.iter().enumerate().filter(|(_, automaton)| automaton.actions.contains(action))
            {
                let own =
                    || offers().filter(move |(owner, edge)| *owner == member && edge.action.as_ref() == Some(action));
                teams = teams
                    .iter()
                    .flat_map(|team: &Vec<_>| own().map(|offer| [team.as_slice(), &[offer]].concat()))
                    .collect();
                if teams.len() + all.len() > MOST_MOVES_PER_PLACE {
                    return Err(Declined::TooLarge);
                }
            }
            all.append(&mut teams);
        }
        Ok(all)
    }

    fn fire(&mut self, source: PlaceId, team: &[(usize, &'m Edge)]) -> Result<Option<Move<'m>>, Declined> {
        let (mut locations, mut values) = (self.get(source).locations.clone(), self.get(source).values.clone());
        let Some(guard) = self.clock_part(team.iter().map(|(_, edge)| &edge.guard), &values)? else { return Ok(None) };
        let (mut assignments, mut clock_values) = (Vec::new(), Vec::new());
        // The manual has the updates of synchronised edges run in the order of their automata.
        for (member, edge) in team {
            locations[*member] =
                self.by_name[*member].get(&edge.target).ok_or(Declined::Unsettled("an edge that leads nowhere"))?;
            for update in &edge.updates {
                match update {
                    Update::Variable(name, value) => {
                        values[self.slot(name).ok_or(NO_VALUE)?] = self.evaluate(value, &[], &values)?
                    }
                    Update::Clock(clock, value) => {
                        assignments.extend(self.assignments.binary_search(&(clock, value)));
                        clock_values.push(self.with_values(value, &values));
                    }
                }
            }
        }
        let action = team.first().and_then(|(_, edge)| edge.action.as_ref());
        Ok(self.place(locations, values)?.map(|target| Move {
            action,
            controllable: self.model.control.owns(action),
            guard,
            assignments,
            values: clock_values,
            target,
        }))
    }
}
