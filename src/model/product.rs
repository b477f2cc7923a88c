//! A network as one automaton.

use super::{Automaton, Edge, Expr, Location, Model, Operator, Property};
use crate::constraint::Name;

/// Larger products are slow to analyse and of no use as witnesses.
const MOST_LOCATIONS: usize = 64;
const MOST_EDGES: usize = 512;

/// One location of each automaton.
type Tuple<'a> = Vec<&'a Location>;

impl Model {
    /// The synchronous product, and the properties restated over it. `None` if it is too large.
    pub fn flattened(&self, properties: &[&Property]) -> Option<(Self, Vec<Property>)> {
        let name_of = |number: usize| Name::from(format!("l{number}"));
        let mut tuples: Vec<Tuple<'_>> = vec![self.initial_locations().collect()];
        let mut locations = Vec::new();
        while let Some(tuple) = tuples.get(locations.len()).cloned() {
            let mut location = Location::new(name_of(locations.len()));
            for part in &tuple {
                location.accepting |= part.accepting;
                location.urgent |= part.urgent;
                location.invariant.conjoin(&part.invariant);
                location.flows.extend(part.flows.clone());
            }
            for (mut edge, target) in self.joint_edges(&tuple)? {
                let known = tuples.iter().position(|other| *other == target);
                edge.target = name_of(known.unwrap_or(tuples.len()));
                tuples.extend(known.is_none().then_some(target));
                location.edges.push(edge);
            }
            locations.push(location);
            if tuples.len() > MOST_LOCATIONS {
                return None;
            }
        }
        let name = self.automata.first()?.name.clone();
        let restate = |leaf: &Expr| {
            let Expr::At { automaton, location } = leaf else { return None };
            let member = self.automata.iter().position(|other| other.name == *automaton)?;
            let matching = tuples
                .iter()
                .enumerate()
                .filter(|(_, tuple)| tuple.get(member).is_some_and(|part| part.name == *location));
            let tests = matching.map(|(number, _)| Expr::At { automaton: name.clone(), location: name_of(number) });
            Some(tests.reduce(|any, test| any.join(Operator::Or, test)).unwrap_or(Expr::FALSE))
        };
        let mut properties: Vec<Property> = properties.iter().copied().cloned().collect();
        properties.iter_mut().for_each(|property| property.substitute(&restate));
        let mut flat = Self {
            automata: vec![Automaton { name, actions: Vec::new(), initial: name_of(0), locations }],
            ..self.clone()
        };
        flat.declare_used_actions();
        Some((flat, properties))
    }

    /// The edges that leave a tuple, each with the tuple that it leads to.
    fn joint_edges<'a>(&'a self, tuple: &Tuple<'a>) -> Option<Vec<(Edge, Tuple<'a>)>> {
        let mut all = Vec::new();
        for (leader, location) in tuple.iter().enumerate() {
            for edge in &location.edges {
                let declares = |member: &usize| {
                    edge.action.as_ref().is_some_and(|action| self.automata[*member].actions.contains(action))
                };
                if (0..leader).any(|member| declares(&member)) {
                    continue;
                }
                let mut target = tuple.clone();
                target[leader] = self.automata[leader].location(&edge.target)?;
                let mut joint = vec![(edge.clone(), target)];
                for member in (leader + 1..tuple.len()).filter(declares) {
                    for (so_far, target) in std::mem::take(&mut joint) {
                        for partner in tuple[member].edges.iter().filter(|partner| partner.action == edge.action) {
                            let (mut edge, mut target) = (so_far.clone(), target.clone());
                            edge.guard.conjoin(&partner.guard);
                            edge.updates.extend(partner.updates.iter().cloned());
                            target[member] = self.automata[member].location(&partner.target)?;
                            joint.push((edge, target));
                        }
                    }
                    if joint.len() > MOST_EDGES {
                        return None;
                    }
                }
                all.append(&mut joint);
            }
        }
        Some(all)
    }
}
