//! Consistent changes of names.

use std::collections::BTreeMap;

use super::{Expr, Formula, Model, Property, Update};
use crate::constraint::{Linear, Name, Point};

/// New names, by name space. A name that is not listed stays.
#[derive(Clone, Debug, Default)]
pub struct Renaming {
    /// Clocks, parameters and discrete variables.
    pub variables: BTreeMap<Name, Name>,
    pub actions: BTreeMap<Name, Name>,
    pub automata: BTreeMap<Name, Name>,
    /// By the old names of the automaton and the location.
    pub locations: BTreeMap<(Name, Name), Name>,
}

fn renamed(names: &BTreeMap<Name, Name>, name: &Name) -> Name {
    names.get(name).unwrap_or(name).clone()
}

impl Renaming {
    fn variable(&self, name: &Name) -> Name {
        renamed(&self.variables, name)
    }

    fn location(&self, automaton: &Name, location: &Name) -> Name {
        self.locations.get(&(automaton.clone(), location.clone())).unwrap_or(location).clone()
    }

    pub fn linear(&self, linear: &Linear) -> Linear {
        linear.substitute(&|name| self.variables.get(name).map(Linear::from))
    }

    pub fn point(&self, point: &Point) -> Point {
        point.iter().map(|(name, value)| (self.variable(name), value.clone())).collect()
    }

    fn leaf(&self, leaf: &Expr) -> Option<Expr> {
        match leaf {
            Expr::Variable(name) => Some(Expr::Variable(self.variable(name))),
            Expr::At { automaton, location } => Some(Expr::At {
                automaton: renamed(&self.automata, automaton),
                location: self.location(automaton, location),
            }),
            _ => None,
        }
    }

    pub fn model(&self, model: &Model) -> Model {
        let mut model = model.clone();
        model.map_linear(&|linear| self.linear(linear));
        model.map_expressions(&|expression| expression.substitute(&|leaf| self.leaf(leaf)));
        let discrete = model.variables.iter_mut().map(|variable| &mut variable.name);
        model
            .clocks
            .iter_mut()
            .chain(&mut model.parameters)
            .chain(discrete)
            .for_each(|name| *name = self.variable(name));
        let listed = model.control.listed_mut();
        *listed = listed.iter().map(|action| renamed(&self.actions, action)).collect();
        for automaton in &mut model.automata {
            let old = automaton.name.clone();
            automaton.name = renamed(&self.automata, &old);
            automaton.initial = self.location(&old, &automaton.initial);
            automaton.actions.iter_mut().for_each(|action| *action = renamed(&self.actions, action));
            for location in &mut automaton.locations {
                location.name = self.location(&old, &location.name);
                location.flows =
                    location.flows.iter().map(|(clock, rate)| (self.variable(clock), rate.clone())).collect();
            }
            for edge in automaton.edges_mut() {
                edge.target = self.location(&old, &edge.target);
                edge.action = edge.action.as_ref().map(|action| renamed(&self.actions, action));
                for Update::Clock(name, _) | Update::Variable(name, _) in &mut edge.updates {
                    *name = self.variable(name);
                }
            }
        }
        model
    }

    pub fn property(&self, property: &Property) -> Property {
        let mut property = property.clone();
        property.map_linear(&|linear| self.linear(linear));
        property.substitute(&|leaf| self.leaf(leaf));
        property.projection.iter_mut().for_each(|name| *name = self.variable(name));
        match &mut property.formula {
            Formula::Optimum(_, _, parameter) => *parameter = self.variable(parameter),
            Formula::Inverse(_, reference) => *reference = self.point(reference),
            _ => {}
        }
        property
    }
}
