//! A whole model: declarations, automata and the initial constraint.

use std::collections::BTreeSet;

use super::{Automaton, Edge, Expr, Guard, Location, Update, Value};
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Rational};

/// The clock that timed properties read.
pub const GLOBAL_TIME: &str = "global_time";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Int,
    Bool,
    Rational,
}

/// A discrete variable with its initial value, or a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Name,
    pub sort: Sort,
    pub value: Value,
}

/// Which edges belong to the controller in a game.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    Only(BTreeSet<Name>),
    /// Silent edges are controllable too.
    AllBut(BTreeSet<Name>),
}

impl Default for Control {
    fn default() -> Self {
        Self::Only(BTreeSet::new())
    }
}

impl Control {
    pub fn owns(&self, action: Option<&Name>) -> bool {
        match self {
            Self::Only(listed) => action.is_some_and(|action| listed.contains(action)),
            Self::AllBut(listed) => action.is_none_or(|action| !listed.contains(action)),
        }
    }

    pub fn set(&mut self, action: &Name, controllable: bool) {
        if matches!(self, Self::Only(_)) == controllable {
            self.listed_mut().insert(action.clone());
        } else {
            self.listed_mut().remove(action);
        }
    }

    pub(super) fn listed_mut(&mut self) -> &mut BTreeSet<Name> {
        let (Self::Only(listed) | Self::AllBut(listed)) = self;
        listed
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Model {
    pub clocks: Vec<Name>,
    pub parameters: Vec<Name>,
    pub variables: Vec<Variable>,
    /// Already replaced by their values. They are kept because a property file may name them.
    pub constants: Vec<Variable>,
    pub control: Control,
    pub automata: Vec<Automaton>,
    /// Over clocks and parameters. Nothing else keeps them from being negative.
    pub initial: Vec<Atom>,
}

impl Model {
    pub fn locations(&self) -> impl Iterator<Item = &Location> {
        self.automata.iter().flat_map(|automaton| &automaton.locations)
    }

    pub fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        self.automata.iter_mut().flat_map(|automaton| &mut automaton.locations)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.automata.iter().flat_map(Automaton::edges)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.automata.iter_mut().flat_map(Automaton::edges_mut)
    }

    pub fn updates(&self) -> impl Iterator<Item = &Update> {
        self.edges().flat_map(|edge| &edge.updates)
    }

    /// Invariants and guards, in the order of the file.
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        self.locations()
            .flat_map(|location| [&location.invariant].into_iter().chain(location.edges.iter().map(|edge| &edge.guard)))
    }

    pub fn guards_mut(&mut self) -> impl Iterator<Item = &mut Guard> {
        self.locations_mut().flat_map(|location| {
            [&mut location.invariant].into_iter().chain(location.edges.iter_mut().map(|edge| &mut edge.guard))
        })
    }

    /// The atoms of invariants and guards.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.guards().flat_map(|guard| &guard.atoms)
    }

    /// Conditions, and the values given to discrete variables.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let values = self.updates().filter_map(|update| match update {
            Update::Variable(_, value) => Some(value),
            Update::Clock(..) => None,
        });
        self.guards().flat_map(|guard| &guard.conditions).chain(values)
    }

    pub fn is_clock(&self, name: &Name) -> bool {
        self.clocks.contains(name)
    }

    /// Whether, at integer parameters, every zone has integer corners.
    pub fn is_integral(&self) -> bool {
        let integral = |linear: &Linear| {
            let fits = |(name, factor): &(Name, Rational)| {
                factor.is_integer() && (!self.is_clock(name) || factor.abs() == Rational::ONE)
            };
            linear.constant().is_integer() && linear.terms().iter().all(fits)
        };
        self.atoms().chain(&self.initial).all(|atom| integral(atom.linear()))
            && self.updates().all(|update| !matches!(update, Update::Clock(_, value) if !integral(value)))
            && self.locations().all(|location| location.flows.is_empty())
            && self.variables.iter().all(|variable| variable.sort != Sort::Rational)
    }

    pub fn has_clock_differences(&self) -> bool {
        self.atoms().any(|atom| atom.names().filter(|name| self.is_clock(name)).count() > 1)
    }

    pub fn variable(&self, name: &Name) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == *name)
    }

    /// The names that some guard or invariant reads. IMITATOR may drop any other, with its initial constraint.
    pub fn tested_names(&self) -> BTreeSet<&Name> {
        self.guards().flat_map(Guard::names).collect()
    }

    /// The parameters that IMITATOR is sure to keep.
    pub fn tested_parameters(&self) -> Vec<Name> {
        let tested = self.tested_names();
        self.parameters.iter().filter(|parameter| tested.contains(parameter)).cloned().collect()
    }

    /// Those that a property may name. One that nothing tests may be in `init`, but only as `p >= 0`.
    pub(crate) fn nameable_parameters(&self) -> Vec<Name> {
        let tested = self.tested_names();
        let is_free = |parameter: &Name| {
            self.initial.iter().all(|atom| self.is_usual_initial(atom) || atom.names().all(|name| name != parameter))
        };
        self.parameters.iter().filter(|parameter| tested.contains(parameter) || is_free(parameter)).cloned().collect()
    }

    pub fn initial_locations(&self) -> impl Iterator<Item = &Location> {
        self.automata.iter().filter_map(|automaton| automaton.location(&automaton.initial))
    }

    /// Whether the atom is `x = 0` for a clock or `p >= 0` for a parameter.
    pub fn is_usual_initial(&self, atom: &Atom) -> bool {
        atom.names().any(|name| {
            *atom == Atom::new(name, if self.is_clock(name) { Comparison::Equal } else { Comparison::AtLeast }, 0)
        })
    }

    /// The declared parameter domain.
    pub fn domain(&self) -> Convex {
        self.initial.iter().cloned().collect::<Convex>().project(|name| self.parameters.contains(name))
    }

    /// The clock and parameter values of the initial states.
    pub fn start(&self) -> Convex {
        let value_of = |leaf: &Expr| match leaf {
            Expr::Variable(name) => self.variable(name).map(|variable| variable.value.clone()),
            _ => None,
        };
        let mut start: Convex = self.initial.iter().cloned().collect();
        for Location { invariant, .. } in self.initial_locations() {
            start = start.and(invariant.atoms.iter().cloned());
            if invariant.conditions.iter().any(|condition| condition.evaluate(&value_of) == Some(Value::Bool(false))) {
                start = start.and([Atom::never()]);
            }
        }
        start.map(|linear| linear.substitute(&|name| self.variable(name)?.value.number().cloned().map(Into::into)))
    }
}
