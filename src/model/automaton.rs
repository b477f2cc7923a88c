//! One automaton.

use std::collections::{BTreeMap, BTreeSet};

use super::Expr;
use crate::constraint::{Atom, Linear, Name, Rational};

/// A guard or an invariant: a conjunction.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard {
    /// Over clocks and parameters.
    pub atoms: Vec<Atom>,
    /// Over discrete variables.
    pub conditions: Vec<Expr>,
}

impl Guard {
    pub fn conjuncts(&self) -> usize {
        self.atoms.len() + self.conditions.len()
    }

    pub fn is_true(&self) -> bool {
        self.conjuncts() == 0
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.atoms.iter().flat_map(Atom::names).chain(self.conditions.iter().flat_map(Expr::variables))
    }

    /// Adds the conjuncts of `other` that are not there yet.
    pub fn conjoin(&mut self, other: &Self) {
        fn add<T: Clone + Ord>(own: &mut Vec<T>, more: &[T]) {
            let mut seen: BTreeSet<&T> = own.iter().collect();
            let new: Vec<T> = more.iter().filter(|item| seen.insert(item)).cloned().collect();
            own.extend(new);
        }
        add(&mut self.atoms, &other.atoms);
        add(&mut self.conditions, &other.conditions);
    }
}

impl From<Vec<Atom>> for Guard {
    fn from(atoms: Vec<Atom>) -> Self {
        Self { atoms, conditions: Vec::new() }
    }
}

/// The updates of an edge run one after the other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Update {
    Clock(Name, Linear),
    Variable(Name, Expr),
}

impl Update {
    pub fn reset(clock: &Name) -> Self {
        Self::Clock(clock.clone(), Linear::default())
    }

    pub fn target(&self) -> &Name {
        let (Self::Clock(name, _) | Self::Variable(name, _)) = self;
        name
    }

    /// Whether it gives a clock a value other than zero.
    pub fn sets_clock(&self) -> bool {
        matches!(self, Self::Clock(_, value) if *value != Linear::default())
    }

    pub fn reads(&self) -> Vec<&Name> {
        match self {
            Self::Clock(_, value) => value.names().collect(),
            Self::Variable(_, value) => value.variables().collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub guard: Guard,
    /// `None` for a silent edge.
    pub action: Option<Name>,
    pub updates: Vec<Update>,
    pub target: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub name: Name,
    pub accepting: bool,
    pub urgent: bool,
    pub invariant: Guard,
    /// The clocks whose rate here is stated. A stopwatch has rate zero.
    pub flows: BTreeMap<Name, Rational>,
    pub edges: Vec<Edge>,
}

impl Location {
    pub fn new(name: Name) -> Self {
        Self {
            name,
            accepting: false,
            urgent: false,
            invariant: Guard::default(),
            flows: BTreeMap::new(),
            edges: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Automaton {
    pub name: Name,
    /// An action fires only together with every other automaton that declares it.
    pub actions: Vec<Name>,
    pub initial: Name,
    pub locations: Vec<Location>,
}

impl Automaton {
    pub fn position(&self, location: &Name) -> Option<usize> {
        self.locations.iter().position(|other| other.name == *location)
    }

    pub fn location(&self, name: &Name) -> Option<&Location> {
        self.locations.iter().find(|location| location.name == *name)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.locations.iter().flat_map(|location| &location.edges)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.locations.iter_mut().flat_map(|location| &mut location.edges)
    }

    /// The locations that edges lead to from `start`, guards aside, breadth first and with `start` itself.
    pub fn reachable_from<'a>(&'a self, start: &'a Name) -> Vec<&'a Name> {
        let by_name: BTreeMap<&Name, &Location> =
            self.locations.iter().map(|location| (&location.name, location)).collect();
        let (mut order, mut seen, mut next) = (vec![start], BTreeSet::from([start]), 0);
        while let Some(name) = order.get(next) {
            let edges = by_name.get(name).into_iter().flat_map(|location| &location.edges);
            order.extend(edges.map(|edge| &edge.target).filter(|target| seen.insert(target)));
            next += 1;
        }
        order
    }

    pub fn has_cycle(&self) -> bool {
        let returns = |location: &Location| {
            location.edges.iter().any(|edge| self.reachable_from(&edge.target).contains(&&location.name))
        };
        self.locations.iter().any(returns)
    }

    /// Declares exactly the actions that edges carry. IMITATOR blocks one that is declared and unused.
    pub fn declare_used_actions(&mut self) {
        let mut seen = BTreeSet::new();
        self.actions = self
            .edges()
            .filter_map(|edge| edge.action.as_ref())
            .filter(|action| seen.insert(*action))
            .cloned()
            .collect();
    }
}
