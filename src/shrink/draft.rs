//! A case while it is edited, and the repairs that make it well formed again.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::check::{Case, Relation, Side};
use crate::constraint::{Convex, Name};
use crate::model::{Edge, Expr, Formula, GLOBAL_TIME, Guard, Location, Model, Property};

pub struct Draft {
    pub model: Model,
    pub sides: Vec<Side>,
    relation: Relation,
}

pub type Edit = Box<dyn Fn(&mut Draft)>;

pub fn edit(change: impl Fn(&mut Draft) + 'static) -> Edit {
    Box::new(change)
}

/// Edits the location at a position of [`Model::locations`].
pub fn edit_location(position: usize, change: impl Fn(&mut Location) + 'static) -> Edit {
    edit(move |draft| draft.model.locations_mut().nth(position).into_iter().for_each(&change))
}

/// Edits the edge at a position of [`Model::edges`].
pub fn edit_edge(position: usize, change: impl Fn(&mut Edge) + 'static) -> Edit {
    edit(move |draft| draft.model.edges_mut().nth(position).into_iter().for_each(&change))
}

/// Edits the guard or invariant at a position of [`Model::guards`].
pub fn edit_guard(position: usize, change: impl Fn(&mut Guard) + 'static) -> Edit {
    edit(move |draft| draft.model.guards_mut().nth(position).into_iter().for_each(&change))
}

/// Ranges over `count` items, as in delta debugging: all, halves, quarters, down to single items.
pub fn chunks(count: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let sizes = std::iter::successors(Some(count.max(1)), |size| (*size > 1).then_some(size / 2));
    sizes.flat_map(move |size| (0..count).step_by(size).map(move |start| start..count.min(start + size)))
}

impl Draft {
    pub fn of(case: &Case) -> Self {
        Self { model: (*case.model).clone(), sides: case.sides.clone(), relation: case.relation }
    }

    pub fn properties_mut(&mut self) -> impl Iterator<Item = &mut Property> {
        self.sides.iter_mut().map(|side| &mut side.property)
    }

    /// Replaces leaves in the model and in the predicates.
    pub fn substitute(&mut self, replacement: &impl Fn(&Expr) -> Option<Expr>) {
        self.model.map_expressions(&|expression| expression.substitute(replacement));
        self.properties_mut().for_each(|property| property.substitute(replacement));
    }

    /// With `tidy`, also the paper's reachability normalisation and variable clean-up.
    pub fn finish(mut self, tidy: bool) -> Case {
        self.model.fold_guards();
        if tidy {
            for automaton in &mut self.model.automata {
                let reachable: BTreeSet<Name> =
                    automaton.reachable_from(&automaton.initial).into_iter().cloned().collect();
                automaton.locations.retain(|location| reachable.contains(&location.name));
            }
        }
        self.forget_missing_locations();
        if tidy {
            self.model.declare_used_actions();
            self.remove_names(&|_| true);
        }
        Case { model: Arc::new(self.model), relation: self.relation, sides: self.sides }
    }

    fn forget_missing_locations(&mut self) {
        let model = &self.model;
        let missing = |leaf: &Expr| {
            let Expr::At { automaton, location } = leaf else { return None };
            (!model.automata.iter().any(|member| member.name == *automaton && member.location(location).is_some()))
                .then_some(Expr::FALSE)
        };
        self.sides.iter_mut().for_each(|side| side.property.substitute(&missing));
    }

    /// Removes the chosen names, as far as nothing depends on them.
    pub fn remove_names(&mut self, chosen: &dyn Fn(&Name) -> bool) {
        let model = &mut self.model;
        let mut needed: BTreeSet<Name> = model.tested_names().into_iter().cloned().collect();
        for Side { property, .. } in &self.sides {
            if !matches!(property.formula, Formula::Inverse(..)) {
                needed.extend(property.names().into_iter().cloned());
            }
            needed.extend(property.needs_global_time().then(|| GLOBAL_TIME.into()));
        }
        loop {
            let read = model
                .updates()
                .filter(|update| needed.contains(update.target()) || !chosen(update.target()))
                .flat_map(|update| update.reads());
            let more: Vec<Name> = read.filter(|name| !needed.contains(*name)).cloned().collect();
            if more.is_empty() {
                break;
            }
            needed.extend(more);
        }
        let keep = |name: &Name| needed.contains(name) || !chosen(name);
        model.clocks.retain(keep);
        model.parameters.retain(keep);
        model.variables.retain(|variable| keep(&variable.name));
        model.constants.retain(|constant| keep(&constant.name));
        model.initial = model.initial.iter().cloned().collect::<Convex>().project(keep).atoms().to_vec();
        model.edges_mut().for_each(|edge| edge.updates.retain(|update| keep(update.target())));
        model.locations_mut().for_each(|location| location.flows.retain(|clock, _| keep(clock)));
        for side in &mut self.sides {
            if let Formula::Inverse(_, reference) = &mut side.property.formula {
                *reference = reference.over(&model.parameters);
            }
        }
    }
}
