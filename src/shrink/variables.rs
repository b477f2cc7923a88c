//! Passes over clocks, parameters, discrete variables and their updates.

use super::draft::{Draft, Edit, chunks, edit};
use crate::check::Failure;
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational};
use crate::model::{Expr, Formula, GLOBAL_TIME, Renaming};

/// Above this many clocks or parameters, none is replaced by another.
const MOST_NAMES_FOR_ALL_PAIRS: usize = 4;

pub fn remove_updates(failure: &Failure) -> Vec<Edit> {
    let remove = |chunk: std::ops::Range<usize>| {
        edit(move |draft| {
            let mut positions = 0..;
            draft.model.edges_mut().for_each(|edge| {
                edge.updates.retain(|_| positions.next().is_some_and(|position| !chunk.contains(&position)))
            });
        })
    };
    chunks(failure.case.model.updates().count()).map(remove).collect()
}

/// Whether a property names the parameter in a place where no term can stand.
fn pinned(failure: &Failure, parameter: &Name) -> bool {
    failure.case.properties().any(|property| {
        property.projection.contains(parameter)
            || matches!(&property.formula, Formula::Optimum(_, _, own) if own == parameter)
    })
}

/// Removes a name with all that mentions it, replaces it by another, or gives it the usual initial constraint.
pub fn remove_variables(failure: &Failure) -> Vec<Edit> {
    let model = &failure.case.model;
    let mut edits = vec![edit(|draft| draft.model.declare_used_actions()), edit(|draft| draft.model.constants.clear())];
    for variable in model.variables.iter().cloned() {
        edits.push(edit(move |draft| {
            draft.substitute(&|leaf| {
                (*leaf == Expr::Variable(variable.name.clone())).then(|| Expr::Literal(variable.value.clone()))
            });
            erase(draft, &variable.name);
        }));
    }
    for (group, comparison) in [(&model.clocks, Comparison::Equal), (&model.parameters, Comparison::AtLeast)] {
        for name in group {
            let (gone, usual) = (name.clone(), name.clone());
            edits.push(edit(move |draft| erase(draft, &gone)));
            edits.push(edit(move |draft| {
                draft.model.initial = without(&draft.model.initial, &usual);
                draft.model.initial.push(Atom::new(&usual, comparison, 0));
            }));
            if group.len() <= MOST_NAMES_FOR_ALL_PAIRS && !pinned(failure, name) && name.as_str() != GLOBAL_TIME {
                edits.extend(
                    group.iter().filter(|other| *other != name).map(|other| replace(name.clone(), other.clone())),
                );
            }
        }
    }
    edits
}

fn without(initial: &[Atom], name: &Name) -> Vec<Atom> {
    initial.iter().cloned().collect::<Convex>().eliminate(name).atoms().to_vec()
}

fn erase(draft: &mut Draft, name: &Name) {
    draft.model.guards_mut().for_each(|guard| guard.atoms.retain(|atom| !atom.mentions(name)));
    draft.model.edges_mut().for_each(|edge| edge.updates.retain(|update| !update.reads().contains(&name)));
    draft.remove_names(&|other| other == name);
}

fn replace(gone: Name, kept: Name) -> Edit {
    edit(move |draft| {
        draft.model.initial = without(&draft.model.initial, &gone);
        let renaming = Renaming { variables: [(gone.clone(), kept.clone())].into(), ..Renaming::default() };
        let change = |linear: &Linear| renaming.linear(linear);
        draft.model.map_linear(&change);
        draft.properties_mut().for_each(|property| property.map_linear(&change));
        draft.remove_names(&|other| *other == gone);
    })
}

/// Turns parameters into the constants of the refuting valuation, scaled to integers.
pub fn fix_parameters(failure: &Failure) -> Vec<Edit> {
    let free: Vec<&Name> = failure.case.model.parameters.iter().filter(|name| !pinned(failure, name)).collect();
    let fix = |values: Point| {
        edit(move |draft| {
            let scale = Rational::common_denominator(values.iter().map(|(_, value)| value));
            draft.model.fix_parameters(&values);
            draft.model.scale(&scale);
            for property in draft.properties_mut() {
                property.fix_parameters(&values);
                property.scale(&scale);
            }
        })
    };
    let refuting = chunks(free.len()).map(|chunk| failure.valuation.over(free[chunk].iter().copied()));
    // A crash has no valuation, and zero may disable the very edge that it needs.
    let small = free.iter().flat_map(|name| [1, 2].map(|value| Point::default().with(name, value.into())));
    refuting.chain(small).map(fix).collect()
}
