//! Passes over automata, locations and edges.

use super::draft::{Draft, Edit, chunks, edit, edit_location};
use crate::check::Failure;
use crate::constraint::{Linear, Name};
use crate::model::{Automaton, Control, Edge, Expr, Guard, Update};

/// Above this many locations, only neighbours are merged.
const MOST_LOCATIONS_FOR_ALL_PAIRS: usize = 8;

/// Each location's name, with the position of its automaton.
fn locations(failure: &Failure) -> impl Iterator<Item = (usize, Name)> {
    let members = failure.case.model.automata.iter().enumerate();
    members
        .flat_map(|(member, automaton)| automaton.locations.iter().map(move |location| (member, location.name.clone())))
}

/// Removes one automaton of a network, or replaces the network by its product.
pub fn remove_automata(failure: &Failure) -> Vec<Edit> {
    let count = failure.case.model.automata.len();
    if count < 2 {
        return Vec::new();
    }
    let flatten = edit(|draft| {
        if let Some((model, properties)) =
            draft.model.flattened(&draft.sides.iter().map(|side| &side.property).collect::<Vec<_>>())
        {
            draft.model = model;
            draft.properties_mut().zip(properties).for_each(|(old, new)| *old = new);
        }
    });
    (0..count).map(|member| edit(move |draft| drop(draft.model.automata.remove(member)))).chain([flatten]).collect()
}

pub fn remove_edges(failure: &Failure) -> Vec<Edit> {
    let remove = |chunk: std::ops::Range<usize>| {
        edit(move |draft| {
            let mut positions = 0..;
            draft.model.locations_mut().for_each(|location| {
                location.edges.retain(|_| positions.next().is_some_and(|position| !chunk.contains(&position)))
            });
            draft.model.declare_used_actions();
        })
    };
    chunks(failure.case.model.edges().count()).map(remove).collect()
}

/// Makes another location the initial one.
pub fn start_later(failure: &Failure) -> Vec<Edit> {
    locations(failure)
        .map(|(member, name)| edit(move |draft| draft.model.automata[member].initial = name.clone()))
        .collect()
}

/// Removes a location, and joins each edge into it with each edge out of it.
pub fn bypass_locations(failure: &Failure) -> Vec<Edit> {
    let bypass = |(member, name): (usize, Name), keep_second_action: bool| {
        edit(move |draft| {
            let automaton = &mut draft.model.automata[member];
            let Some(gone) = automaton
                .position(&name)
                .filter(|_| automaton.initial != name)
                .map(|at| automaton.locations.remove(at))
            else {
                return;
            };
            let onward = |first: &Edge| -> Vec<Edge> {
                gone.edges
                    .iter()
                    .filter(|second| second.target != name)
                    .map(|second| joined(first, second, keep_second_action))
                    .collect()
            };
            for location in &mut automaton.locations {
                location.edges = location
                    .edges
                    .iter()
                    .flat_map(|edge| if edge.target == name { onward(edge) } else { vec![edge.clone()] })
                    .collect();
            }
            draft.model.declare_used_actions();
        })
    };
    // Bypassing a busy location multiplies its edges, and one such step feeds the next.
    let is_quiet = |(member, name): &(usize, Name)| {
        let automaton = &failure.case.model.automata[*member];
        let entries = automaton.edges().filter(|edge| edge.target == *name).count();
        let exits = automaton.location(name).map_or(0, |location| location.edges.len());
        entries * exits <= entries + exits
    };
    locations(failure)
        .filter(is_quiet)
        .flat_map(|location| [bypass(location.clone(), false), bypass(location, true)])
        .collect()
}

/// Both edges with no delay between them.
fn joined(first: &Edge, second: &Edge, keep_second_action: bool) -> Edge {
    let mut guard = first.guard.clone();
    guard.conjoin(&before(&first.updates, &second.guard));
    let overwritten = |update: &&Update| {
        second.updates.iter().any(|later| later.target() == update.target() && later.reads().is_empty())
    };
    let updates = first.updates.iter().filter(|update| !overwritten(update)).chain(&second.updates).cloned().collect();
    Edge {
        guard,
        action: if keep_second_action { second } else { first }.action.clone(),
        updates,
        target: second.target.clone(),
    }
}

/// What must hold before the updates for `guard` to hold after them.
pub(super) fn before(updates: &[Update], guard: &Guard) -> Guard {
    let mut guard = guard.clone();
    for update in updates.iter().rev() {
        match update {
            Update::Clock(clock, value) => {
                let earlier = |linear: &Linear| linear.substitute(&|name| (name == clock).then(|| value.clone()));
                guard.atoms.iter_mut().for_each(|atom| *atom = atom.map(earlier));
            }
            Update::Variable(variable, value) => {
                let earlier =
                    |leaf: &Expr| matches!(leaf, Expr::Variable(name) if name == variable).then(|| value.clone());
                guard.conditions.iter_mut().for_each(|condition| *condition = condition.substitute(&earlier));
            }
        }
    }
    guard
}

/// The paper's location coalescing: one location takes over the edges of another.
pub fn merge_locations(failure: &Failure) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (member, automaton) in failure.case.model.automata.iter().enumerate() {
        for kept in &automaton.locations {
            for gone in automaton.locations.iter().filter(|gone| gone.name != kept.name) {
                let neighbours = kept.edges.iter().any(|edge| edge.target == gone.name)
                    || gone.edges.iter().any(|edge| edge.target == kept.name);
                if neighbours || automaton.locations.len() <= MOST_LOCATIONS_FOR_ALL_PAIRS {
                    for keep_links in [false, true].into_iter().take(1 + usize::from(neighbours)) {
                        let (kept, gone) = (kept.name.clone(), gone.name.clone());
                        edits.push(edit(move |draft| merge(draft, member, &kept, &gone, keep_links)));
                    }
                }
            }
        }
    }
    edits
}

/// Edges between the two become loops if `keep_links`, and else vanish.
fn merge(draft: &mut Draft, member: usize, kept: &Name, gone: &Name, keep_links: bool) {
    let automaton: &mut Automaton = &mut draft.model.automata[member];
    let Some(mut removed) = automaton.position(gone).map(|at| automaton.locations.remove(at)) else { return };
    for location in automaton.locations.iter_mut().filter(|location| location.name == *kept) {
        location.edges.retain(|edge| keep_links || edge.target != *gone);
        location.edges.extend(removed.edges.drain(..).filter(|edge| keep_links || edge.target != *kept));
    }
    automaton.edges_mut().filter(|edge| edge.target == *gone).for_each(|edge| edge.target = kept.clone());
    if automaton.initial == *gone {
        automaton.initial = kept.clone();
    }
    draft.model.declare_used_actions();
}

/// Takes away acceptance, urgency and rates.
pub fn plain_locations(failure: &Failure) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (position, location) in failure.case.model.locations().enumerate() {
        edits.push(edit_location(position, |location| location.accepting = false));
        edits.push(edit_location(position, |location| location.urgent = false));
        edits.extend(
            location
                .flows
                .keys()
                .cloned()
                .map(|clock| edit_location(position, move |location| drop(location.flows.remove(&clock)))),
        );
    }
    edits
}

/// Gives each edge an action of the controller's; outside games, drops the list of those.
pub fn plain_edges(failure: &Failure) -> Vec<Edit> {
    let relabel = |position: usize, controllable: bool| {
        edit(move |draft| {
            let action = draft.model.fresh_name("a");
            draft.model.control.set(&action, controllable);
            draft.model.edges_mut().nth(position).into_iter().for_each(|edge| edge.action = Some(action.clone()));
            draft.model.declare_used_actions();
        })
    };
    let relabellings = (0..failure.case.model.edges().count())
        .flat_map(|position| [relabel(position, false), relabel(position, true)]);
    [edit(|draft| draft.model.control = Control::default())].into_iter().chain(relabellings).collect()
}
