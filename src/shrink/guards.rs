//! Passes over guards, invariants and the constants in them.

use std::collections::BTreeSet;

use super::draft::{Edit, chunks, edit, edit_guard};
use super::structure::before;
use crate::check::Failure;
use crate::constraint::{Atom, Comparison, Linear, Rational};
use crate::model::{Guard, Update};

pub fn remove_conjuncts(failure: &Failure) -> Vec<Edit> {
    let remove = |chunk: std::ops::Range<usize>| {
        edit(move |draft| {
            let mut positions = 0..;
            let mut keep = || positions.next().is_some_and(|position| !chunk.contains(&position));
            for guard in draft.model.guards_mut() {
                guard.atoms.retain(|_| keep());
                guard.conditions.retain(|_| keep());
            }
        })
    };
    chunks(failure.case.model.guards().map(Guard::conjuncts).sum()).map(remove).collect()
}

/// Moves a conjunct of an invariant onto the edges that enter its location, or onto those that leave it.
pub fn prefer_guards(failure: &Failure) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (member, automaton) in failure.case.model.automata.iter().enumerate() {
        for (at, location) in automaton.locations.iter().enumerate() {
            for (conjunct, inward) in
                (0..location.invariant.conjuncts()).flat_map(|conjunct| [(conjunct, true), (conjunct, false)])
            {
                edits.push(edit(move |draft| {
                    let automaton = &mut draft.model.automata[member];
                    let (name, invariant) =
                        (automaton.locations[at].name.clone(), &mut automaton.locations[at].invariant);
                    let moved = match conjunct.checked_sub(invariant.atoms.len()) {
                        None => vec![invariant.atoms.remove(conjunct)].into(),
                        Some(condition) => {
                            Guard { atoms: Vec::new(), conditions: vec![invariant.conditions.remove(condition)] }
                        }
                    };
                    if inward {
                        automaton
                            .edges_mut()
                            .filter(|edge| edge.target == name)
                            .for_each(|edge| edge.guard.conjoin(&before(&edge.updates, &moved)));
                    } else {
                        automaton.locations[at].edges.iter_mut().for_each(|edge| edge.guard.conjoin(&moved));
                    }
                }));
            }
        }
    }
    edits
}

/// One edit for each replacement that `variants` offers for an atom.
fn replace_atoms(failure: &Failure, variants: impl Fn(&Atom) -> Vec<Atom>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (position, guard) in failure.case.model.guards().enumerate() {
        for (at, atom) in guard.atoms.iter().enumerate() {
            edits.extend(
                variants(atom)
                    .into_iter()
                    .map(|variant| edit_guard(position, move |guard| guard.atoms[at] = variant.clone())),
            );
        }
    }
    edits
}

/// Prefers non-strict bounds to strict ones and to equalities, and atoms with few terms.
pub fn simplify_atoms(failure: &Failure) -> Vec<Edit> {
    replace_atoms(failure, |atom| {
        let mut variants = Vec::new();
        if atom.is_strict() {
            variants.extend([atom.closed(), atom.closed().map(|linear| linear.clone().plus(&1.into()))]);
        } else if atom.is_equality() {
            variants.extend([Comparison::AtMost, Comparison::AtLeast].map(|comparison| atom.compared(comparison)));
        }
        for (name, factor) in atom.linear().terms() {
            let value = failure.valuation.value(name);
            variants.extend([value, Rational::ZERO].map(|value| {
                atom.map(|linear| linear.substitute(&|other| (other == name).then(|| value.clone().into())))
            }));
            variants.push(atom.map(|linear| {
                linear.substitute(&|other| (other == name).then(|| Linear::from(name).times(&factor.abs().inverse())))
            }));
        }
        variants
    })
}

/// The values to try in place of a constant, with its sign.
pub(super) fn lower(constant: &Rational) -> Vec<Rational> {
    let size = constant.abs();
    let below = -&(&Rational::ONE - &size).floor();
    let sizes = [Rational::ZERO, Rational::ONE, 2.into(), size.half().floor(), below, &size.floor() + &Rational::ONE];
    sizes
        .into_iter()
        .filter(|smaller| smaller.complexity() < size.complexity())
        .map(|smaller| if constant.is_negative() { -&smaller } else { smaller })
        .collect()
}

pub fn lower_constants(failure: &Failure) -> Vec<Edit> {
    let model = &failure.case.model;
    let ends = failure.case.properties().flat_map(|property| &property.window).flat_map(|window| window.ends());
    let sizes: BTreeSet<Rational> = model
        .atoms()
        .chain(&model.initial)
        .map(Atom::linear)
        .chain(ends)
        .map(|linear| linear.constant().abs())
        .chain([Rational::ZERO])
        .collect();
    let everywhere = |change: Box<dyn Fn(&Rational) -> Rational>| {
        edit(move |draft| {
            let change = |linear: &Linear| {
                linear.with_constant(if linear.constant().is_negative() {
                    -&change(&linear.constant().abs())
                } else {
                    change(linear.constant())
                })
            };
            draft.model.map_linear(&change);
            draft.properties_mut().for_each(|property| property.map_linear(&change));
        })
    };
    // Mostly only the order of the constants matters, so first each becomes its rank.
    let ranked = sizes.clone();
    let mut edits = vec![everywhere(Box::new(move |size| (ranked.range(..size).count() as i64).into()))];
    for (old, new) in sizes.iter().flat_map(|size| lower(size).into_iter().map(|new| (size.clone(), new))) {
        edits.push(everywhere(Box::new(move |size| if *size == old { new.clone() } else { size.clone() })));
    }
    edits.extend(replace_atoms(failure, |atom| {
        lower(atom.linear().constant())
            .into_iter()
            .map(|constant| atom.map(|linear| linear.with_constant(constant)))
            .collect()
    }));
    for (position, edge) in model.edges().enumerate() {
        for (at, update) in edge.updates.iter().enumerate() {
            let Update::Clock(clock, value) = update else { continue };
            let values = [Rational::ZERO, Rational::ONE].into_iter().chain(lower(value.constant()));
            let updates = values.map(|constant| Update::Clock(clock.clone(), constant.into()));
            edits.extend(
                updates.map(|update| super::draft::edit_edge(position, move |edge| edge.updates[at] = update.clone())),
            );
        }
    }
    edits
}
