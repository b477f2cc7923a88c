//! One order and one set of names for models of the same shape.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::check::{Case, Side};
use crate::constraint::{Name, Rational};
use crate::model::{GLOBAL_TIME, Model, Renaming, Sort};

pub fn form(case: &Case, reorder: bool) -> Case {
    let mut model = (*case.model).clone();
    if reorder {
        order(&mut model);
    }
    let renaming = standard_names(&model);
    let mut model = renaming.model(&model);
    if reorder {
        model.clocks.sort();
        model.parameters.sort();
        model.guards_mut().for_each(|guard| guard.atoms.sort());
        model
            .edges_mut()
            .filter(|edge| edge.updates.iter().all(|update| update.reads().is_empty()))
            .for_each(|edge| edge.updates.sort_by_key(|update| update.target().clone()));
        model.initial.sort_by_key(|atom| (!atom.is_equality(), atom.clone()));
        model.declare_used_actions();
    }
    let sides =
        case.sides.iter().map(|side| Side { property: renaming.property(&side.property), ..side.clone() }).collect();
    Case { model: Arc::new(model), relation: case.relation, sides }
}

/// Edges by what they do, and locations breadth first from the initial one.
fn order(model: &mut Model) {
    for automaton in &mut model.automata {
        let ends: BTreeMap<Name, _> = automaton
            .locations
            .iter()
            .map(|location| {
                (location.name.clone(), (location.accepting, location.edges.len(), location.invariant.conjuncts()))
            })
            .collect();
        for location in &mut automaton.locations {
            location.edges.sort_by_cached_key(|edge| {
                let constants: Vec<Rational> =
                    edge.guard.atoms.iter().map(|atom| atom.linear().constant().clone()).collect();
                (
                    edge.target != location.name,
                    ends.get(&edge.target).copied(),
                    model.control.owns(edge.action.as_ref()),
                    constants,
                    edge.updates.len(),
                )
            });
        }
        let visits: Vec<Name> = automaton.reachable_from(&automaton.initial).into_iter().cloned().collect();
        automaton
            .locations
            .sort_by_cached_key(|location| visits.iter().position(|name| *name == location.name).unwrap_or(usize::MAX));
    }
}

/// Names in the order of first use: the letters, and then the first letter with a number.
fn assign<'a>(names: impl Iterator<Item = &'a Name>, letters: &[&str], stem: &str) -> BTreeMap<Name, Name> {
    let mut assigned = BTreeMap::new();
    for name in names {
        let number = assigned.len();
        assigned.entry(name.clone()).or_insert_with(|| {
            letters.get(number).map_or_else(|| format!("{stem}{number}").into(), |&letter| letter.into())
        });
    }
    assigned
}

fn standard_names(model: &Model) -> Renaming {
    let discrete = || model.variables.iter().map(|variable| &variable.name);
    let used: Vec<&Name> = model
        .guards()
        .flat_map(|guard| guard.names())
        .chain(&model.clocks)
        .chain(&model.parameters)
        .chain(discrete())
        .collect();
    let group = |belongs: &dyn Fn(&Name) -> bool, letters: &[&str]| {
        assign(used.iter().copied().filter(|name| belongs(name)), letters, letters[0])
    };
    let mut variables = group(&|name| model.is_clock(name) && name.as_str() != GLOBAL_TIME, &["x", "y", "z"]);
    variables.extend(group(&|name| model.parameters.contains(name), &["p", "q", "r"]));
    variables.extend(group(
        &|name| model.variable(name).is_some_and(|variable| variable.sort != Sort::Bool),
        &["i", "j", "k"],
    ));
    variables.extend(group(
        &|name| model.variable(name).is_some_and(|variable| variable.sort == Sort::Bool),
        &["b", "c", "d"],
    ));
    let mut locations = BTreeMap::new();
    for automaton in &model.automata {
        let own = assign(automaton.locations.iter().map(|location| &location.name), &[], "l");
        locations.extend(own.into_iter().map(|(old, new)| ((automaton.name.clone(), old), new)));
    }
    let declared = model.automata.iter().flat_map(|automaton| &automaton.actions);
    Renaming {
        variables,
        actions: assign(model.edges().filter_map(|edge| edge.action.as_ref()).chain(declared), &[], "a"),
        automata: assign(model.automata.iter().map(|automaton| &automaton.name), &["pta"], "pta"),
        locations,
    }
}
