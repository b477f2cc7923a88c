//! Runs a checked program through all its discrete states, and makes each one a location of a single automaton.
//!
//! Time plays no part, so a state that only the clocks rule out is there too.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Meaning, Origins, frame};
use crate::constraint::{Atom, Name};
use crate::language::{self, Construct, Head, Machine, Mistake, Program, Read, Rule, Span, Store, Term, Trace, World};
use crate::model::{Automaton, Edge, Expr, Guard, Location, Operator, Update};

/// The location that an edge leads to if its updates end in an error.
pub const FAULT: &str = "fault";
const AUTOMATON: &str = "unfolded";
/// The interpreter's steps, and those for each location or edge that is allowed.
const FUEL: usize = 50_000;
const FUEL_PER_PART: usize = 50;

/// The location of each automaton, and the value of each variable.
pub(super) type State = (Vec<usize>, Store);
/// An edge whose discrete guard holds, with its automaton and its clock constraints.
type Move<'p> = (usize, &'p language::Edge, Vec<Atom>);

struct Unfolder<'p> {
    program: &'p Program,
    world: &'p World,
    machine: Machine<'p>,
    /// The position of each location, by the position of its automaton and its name.
    positions: FxHashMap<(usize, &'p Name), usize>,
    /// The automata that declare each action.
    teams: FxHashMap<&'p Name, Vec<usize>>,
    states: Vec<State>,
    /// `None` for a state whose invariant is false.
    numbers: FxHashMap<State, Option<usize>>,
    locations: Vec<Location>,
    /// The locations and edges that may still be made.
    room: usize,
    fault: Option<Mistake>,
}

pub fn fill(meaning: &mut Meaning, program: &Program, world: &World, most: usize) -> Read<()> {
    let mut machine = Machine::new(world, Store::new());
    (machine.trace, machine.fuel) = (Some(Trace::default()), FUEL + most * FUEL_PER_PART);
    let (positions, teams, states, numbers, locations) = Default::default();
    let mut unfolder =
        Unfolder { program, world, machine, positions, teams, states, numbers, locations, room: most, fault: None };
    unfolder.index();
    // The manual promises an error only for updates.
    let unruled = |mistake| Mistake { rule: None, ..mistake };
    unfolder.explore().map_err(unruled)?;
    let predicates = program.predicates().map(|term| unfolder.predicate(term)).collect::<Read<_>>().map_err(unruled)?;
    meaning.property =
        program.query.as_ref().map(|query| super::property::lower(query, predicates, world)).transpose()?;
    let Unfolder { mut machine, mut locations, states, fault, .. } = unfolder;
    meaning.origins = Some(Origins::new(program, world, states));
    locations.extend(fault.as_ref().map(|_| Location::new(FAULT.into())));
    let initial = locations[0].name.clone();
    meaning.model.automata = vec![Automaton { name: AUTOMATON.into(), actions: Vec::new(), initial, locations }];
    meaning.model.declare_used_actions();
    meaning.constructs.append(&mut machine.notes);
    (meaning.trace, meaning.fault) = (machine.trace.unwrap_or_default(), fault);
    Ok(())
}

impl<'p> Unfolder<'p> {
    fn index(&mut self) {
        for (member, automaton) in self.program.automata.iter().enumerate() {
            self.positions.extend(automaton.locations.iter().map(|it| (member, &it.word.name)).zip(0..));
            for action in &automaton.actions {
                let Head::Name(name) = &action.head else { continue };
                let team = self.teams.entry(name).or_default();
                team.extend((team.last() != Some(&member)).then_some(member));
            }
        }
    }

    fn position(&self, automaton: usize, location: &language::Word) -> Read<usize> {
        let known = self.positions.get(&(automaton, &location.name)).copied();
        known.map_or_else(|| self.program.automata[automaton].position(location), Ok)
    }

    fn explore(&mut self) -> Read<()> {
        if self.enter((self.program.starts()?, self.world.start.clone()))?.is_none() {
            let invariant = Guard { atoms: Vec::new(), conditions: vec![Expr::FALSE] };
            self.locations.push(Location { invariant, ..Location::new("impossible".into()) });
        }
        let mut next = 0;
        while let Some(state) = self.states.get(next).cloned() {
            for transition in self.transitions(&state)? {
                let edge = self.take(&state, &transition)?;
                self.locations[next].edges.extend(edge);
            }
            next += 1;
        }
        Ok(())
    }

    fn claim(&mut self, parts: usize) -> Read<()> {
        let Some(room) = self.room.checked_sub(parts) else {
            return Span::default().mistake("with its variables unfolded, the model is larger than the limit");
        };
        self.room = room;
        Ok(())
    }

    fn at(&self, places: &[usize]) -> Vec<&'p language::Location> {
        self.program.automata.iter().zip(places).map(|(automaton, place)| &automaton.locations[*place]).collect()
    }

    /// The clock constraints of a conjunction, unless its discrete part is false.
    fn guard(&mut self, terms: impl IntoIterator<Item = &'p Term>, store: &Store) -> Read<Option<Vec<Atom>>> {
        self.machine.restart(store);
        let (mut atoms, mut holds, mut error) = (Vec::new(), true, None);
        for term in terms {
            let continuous = term.mentions(&|name| self.world.is_continuous(name));
            for conjunct in if continuous { term.conjuncts() } else { vec![term] } {
                let outcome = if conjunct.mentions(&|name| self.world.is_continuous(name)) {
                    self.machine.atom(conjunct).map(|atom| atoms.push(atom))
                } else {
                    self.machine.truth(conjunct).map(|truth| holds &= truth)
                };
                error = error.or(outcome.err());
            }
        }
        match error {
            Some(error) if holds || self.machine.fuel == 0 => return Err(error),
            // The order of conjuncts would decide whether the error is met.
            Some(_) => drop(self.machine.notes.insert(Construct::Undefined)),
            None => {}
        }
        Ok(holds.then_some(atoms))
    }

    /// The number of a state, which is added if it is new.
    fn enter(&mut self, state: State) -> Read<Option<usize>> {
        if let Some(known) = self.numbers.get(&state) {
            return Ok(*known);
        }
        self.claim(1 + (state.0.len() + state.1.iter().map(language::Value::weight).sum::<usize>()) / 256)?;
        let written = self.at(&state.0);
        let invariant = self.guard(written.iter().flat_map(|location| &location.invariant), &state.1)?;
        let number = invariant.is_some().then_some(self.states.len());
        if let Some(invariant) = invariant {
            self.locations.push(Location {
                name: format!("{}_{}", written[0].word.name, self.states.len()).into(),
                accepting: written.iter().any(|location| location.accepting),
                urgent: written.iter().any(|location| location.urgent),
                invariant: invariant.into(),
                flows: frame::flows(written, self.world)?,
                edges: Vec::new(),
            });
            self.states.push(state.clone());
        }
        self.numbers.insert(state, number);
        Ok(number)
    }

    /// An action fires only together with every automaton that declares it.
    fn transitions(&mut self, (places, store): &State) -> Read<Vec<Vec<Move<'p>>>> {
        let mut moves: Vec<Move<'p>> = Vec::new();
        for (automaton, location) in self.at(places).into_iter().enumerate() {
            for edge in &location.edges {
                moves.extend(self.guard(&edge.guard, store)?.map(|atoms| (automaton, edge, atoms)));
            }
        }
        let action_of = |(_, edge, _): &Move<'_>| edge.action.as_ref().and_then(frame::name);
        let mut transitions: Vec<_> =
            moves.iter().filter(|it| action_of(it).is_none()).map(|it| vec![it.clone()]).collect();
        self.claim(transitions.len())?;
        let mut by_action = BTreeMap::<Name, Vec<&Move<'p>>>::new();
        for (action, one) in moves.iter().filter_map(|it| Some((action_of(it)?, it))) {
            by_action.entry(action).or_default().push(one);
        }
        for (action, moves) in by_action {
            let mut joint = vec![Vec::new()];
            for member in self.teams.get(&action).into_iter().flatten() {
                let own = || moves.iter().filter(|it| it.0 == *member);
                let longer = joint
                    .iter()
                    .flat_map(|start| own().map(|it| [start.as_slice(), std::slice::from_ref(*it)].concat()));
                joint = longer.take(self.room + 1).collect();
            }
            self.claim(joint.len())?;
            transitions.append(&mut joint);
        }
        Ok(transitions)
    }

    /// The updates run automaton by automaton, in the order of the file.
    fn take(&mut self, (places, store): &State, transition: &[Move<'p>]) -> Read<Option<Edge>> {
        let guard = transition.iter().flat_map(|(.., atoms)| atoms).cloned().collect::<Vec<_>>().into();
        let action = transition.first().and_then(|(_, edge, _)| frame::name(edge.action.as_ref()?));
        let mut places = places.clone();
        self.machine.restart(store);
        for (automaton, edge, _) in transition {
            places[*automaton] = self.position(*automaton, &edge.target)?;
            match self.machine.run(&edge.updates) {
                Err(error) if error.rule.is_some_and(Rule::needs_a_run) => {
                    self.fault.get_or_insert(error);
                    return Ok(Some(Edge { guard, action, updates: Vec::new(), target: FAULT.into() }));
                }
                outcome => outcome?,
            }
        }
        let updates =
            self.machine.end_transition().into_iter().map(|(clock, value)| Update::Clock(clock, value)).collect();
        let ends = self.at(&places).iter().any(|location| location.accepting);
        let lasts = !ends && store.iter().any(language::Value::has_ordered_queue);
        self.machine.notes.extend(lasts.then_some(Construct::LastingQueue));
        let store = std::mem::take(&mut self.machine.store);
        Ok(self.enter((places, store))?.map(|at| Edge {
            guard,
            action,
            updates,
            target: self.locations[at].name.clone(),
        }))
    }

    fn holds(&mut self, term: &Term, number: usize) -> Read<bool> {
        use language::Operator::{And, Implies, Or};
        let truth = match term.view() {
            (Head::Accepting, _) => self.locations[number].accepting,
            (Head::At { location, differs }, [automaton]) => {
                let name = frame::name(automaton);
                let member = self.program.automata.iter().position(|it| Some(&it.word.name) == name.as_ref());
                let (automaton, place) = match member {
                    Some(member) => (member, self.position(member, location)?),
                    None => self.program.locate(automaton, location)?,
                };
                (self.states[number].0[automaton] == place) != *differs
            }
            (Head::Bracket | Head::Not, [inner]) => self.holds(inner, number)? != (term.head == Head::Not),
            (Head::Binary(operator @ (And | Or | Implies)), [left, right]) => {
                let decided = self.holds(left, number)? == (*operator == Or);
                let second = self.holds(right, number);
                self.machine.notes.extend(second.is_err().then_some(Construct::Undefined));
                if decided { *operator != And } else { second? }
            }
            _ => {
                self.machine.restart(&self.states[number].1);
                self.machine.truth(term)?
            }
        };
        Ok(truth)
    }

    /// The same set of states, as a test of locations.
    fn predicate(&mut self, term: &Term) -> Read<Expr> {
        let truths = (0..self.states.len()).map(|number| self.holds(term, number)).collect::<Read<Vec<_>>>()?;
        if truths.iter().zip(&self.locations).all(|(truth, location)| *truth == location.accepting) {
            return Ok(Expr::Accepting);
        }
        let rarer = 2 * truths.iter().filter(|truth| **truth).count() <= truths.len();
        let chosen = truths.iter().zip(&self.locations).filter(|(truth, _)| **truth == rarer);
        let tests: Vec<Expr> =
            chosen.map(|(_, it)| Expr::At { automaton: AUTOMATON.into(), location: it.name.clone() }).collect();
        Ok(if rarer { any_of(&tests) } else { any_of(&tests).negated() })
    }
}

/// Balanced, so that its depth stays small.
pub(super) fn any_of(tests: &[Expr]) -> Expr {
    match tests {
        [] => Expr::FALSE,
        [only] => only.clone(),
        _ => {
            let (left, right) = tests.split_at(tests.len() / 2);
            any_of(left).join(Operator::Or, any_of(right))
        }
    }
}
