//! Passes over options and properties.

use super::draft::{Draft, Edit, edit, edit_guard};
use super::guards::lower;
use crate::check::{Failure, Relation};
use crate::model::{Binary, Expr, Formula, Mode, Operator, Property, Unary, Value, Window};
use crate::query::{Flag, Options};

pub fn drop_options(failure: &Failure) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (side, flags) in failure.case.sides.iter().map(|side| side.options.flags()).enumerate() {
        // Without it, the inverse method makes random choices, and the failure would come and go.
        let optional = || flags.iter().filter(|flag| flag.name != "-no-random");
        let without = |gone: Vec<&Flag>| flags.iter().filter(|flag| !gone.contains(flag)).cloned().collect::<Options>();
        let mut variants: Vec<Options> =
            [optional().collect()].into_iter().chain(optional().map(|flag| vec![flag])).map(without).collect();
        for flag in flags.iter().filter(|flag| flag.number().is_some()) {
            let smaller = (1..flag.number().unwrap_or(0))
                .take(3)
                .map(|number| Flag { name: flag.name.clone(), value: Some(number.to_string()) });
            variants.extend(smaller.map(|flag| failure.case.sides[side].options.with(&[flag].into_iter().collect())));
        }
        edits
            .extend(variants.into_iter().map(|options| edit(move |draft| draft.sides[side].options = options.clone())));
    }
    edits
}

/// Asks a more basic question, so that a fault in shared code ends as one finding about reachability.
pub fn simplify_analysis(failure: &Failure) -> Vec<Edit> {
    let Some(first) = failure.case.properties().next() else { return Vec::new() };
    // Its sides differ in their mode, and ask one formula.
    if failure.case.relation == Relation::Witness && failure.case.properties().all(|it| it.formula == first.formula) {
        let ask =
            |formula: Formula| edit(move |draft| draft.properties_mut().for_each(|it| it.formula = formula.clone()));
        let formulas = simpler_formulas(failure, &first.formula).into_iter();
        return formulas.filter(|formula| first.window.is_none() || keeps_window(formula)).map(ask).collect();
    }
    // A law between different analyses would not survive the change.
    if !matches!(failure.case.relation, Relation::Referee | Relation::Equal)
        || failure.case.properties().any(|property| property != first)
    {
        return Vec::new();
    }
    let mut variants: Vec<Property> =
        simpler_formulas(failure, &first.formula).into_iter().map(Property::from).collect();
    let timed: Vec<_> = variants
        .iter()
        .filter(|variant| keeps_window(&variant.formula))
        .map(|variant| Property { window: first.window.clone(), ..variant.clone() })
        .collect();
    let projected: Vec<_> =
        variants.iter().map(|variant| Property { projection: first.projection.clone(), ..variant.clone() }).collect();
    variants.extend(timed.into_iter().chain(projected));
    variants.extend([
        Property { mode: Mode::Synth, ..first.clone() },
        Property { projection: Vec::new(), ..first.clone() },
        Property { window: None, ..first.clone() },
    ]);
    variants.extend(
        first.window.iter().flat_map(simpler_windows).map(|window| Property { window: Some(window), ..first.clone() }),
    );
    variants
        .into_iter()
        .map(|variant| edit(move |draft| draft.properties_mut().for_each(|property| *property = variant.clone())))
        .collect()
}

fn keeps_window(formula: &Formula) -> bool {
    matches!(formula, Formula::Unary(Unary::Ef | Unary::Af, _) | Formula::Binary(Binary::Au, ..))
}

fn simpler_formulas(failure: &Failure, formula: &Formula) -> Vec<Formula> {
    let reach = |goal: &Expr| Formula::Unary(Unary::Ef, goal.clone());
    let mut formulas = match formula {
        Formula::Unary(Unary::Ag, kept) => {
            vec![reach(&kept.clone().negated()), Formula::Unary(Unary::AgNot, kept.clone().negated())]
        }
        Formula::Unary(Unary::Eg, kept) => vec![Formula::Unary(Unary::Af, kept.clone().negated())],
        Formula::Unary(_, goal) | Formula::Optimum(_, goal, _) => vec![reach(goal)],
        Formula::Binary(Binary::Eu, _, goal) => vec![reach(goal)],
        Formula::Binary(Binary::Ew, hold, goal) => {
            vec![reach(goal), Formula::Binary(Binary::Eu, hold.clone(), goal.clone())]
        }
        Formula::Binary(Binary::Ar, release, kept) => {
            vec![Formula::Binary(Binary::Aw, kept.clone(), release.clone().join(Operator::And, kept.clone()))]
        }
        Formula::Binary(_, hold, goal) => vec![
            reach(goal),
            Formula::Unary(Unary::Af, goal.clone()),
            Formula::Binary(Binary::Au, hold.clone(), goal.clone()),
        ],
        Formula::CycleThrough(goals) => {
            goals.iter().flat_map(|goal| [reach(goal), Formula::CycleThrough(vec![goal.clone()])]).collect()
        }
        Formula::Valid | Formula::DeadlockFree | Formula::Inverse(..) => vec![reach(&Expr::Accepting)],
    };
    if let [automaton] = &failure.case.model.automata[..]
        && automaton.locations.len() <= 4
    {
        formulas.extend(
            automaton.locations.iter().map(|location| {
                reach(&Expr::At { automaton: automaton.name.clone(), location: location.name.clone() })
            }),
        );
    }
    formulas
}

fn simpler_windows(window: &Window) -> Vec<Window> {
    let mut windows = vec![
        Window { to: None, to_open: true, ..window.clone() },
        Window { from: 0.into(), ..window.clone() },
        Window { from_open: false, ..window.clone() },
    ];
    windows.extend(
        lower(window.from.constant())
            .into_iter()
            .map(|constant| Window { from: window.from.with_constant(constant), ..window.clone() }),
    );
    if let Some(to) = &window.to {
        windows.push(Window { to_open: false, ..window.clone() });
        windows.extend(
            lower(to.constant())
                .into_iter()
                .map(|constant| Window { to: Some(to.with_constant(constant)), ..window.clone() }),
        );
    }
    windows
}

/// The conditions directly inside one, and the two constants.
fn simpler_conditions(condition: &Expr) -> Vec<Expr> {
    let parts = match condition {
        Expr::Not(inner) => {
            simpler_conditions(inner).into_iter().map(Expr::negated).chain([(**inner).clone()]).collect()
        }
        Expr::Binary(Operator::And | Operator::Or, left, right) => vec![(**left).clone(), (**right).clone()],
        _ => Vec::new(),
    };
    [vec![Expr::TRUE, Expr::FALSE], parts].concat()
}

/// Replaces a predicate by `accepting`, or a predicate or condition by a part of itself.
pub fn simplify_predicates(failure: &Failure) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut predicates: Vec<&Expr> = failure.case.properties().flat_map(Property::predicates).collect();
    predicates.dedup();
    for old in predicates.into_iter().rev() {
        let marked = old.clone();
        edits.push(edit(move |draft| mark_accepting(draft, &marked)));
        for (old, new) in simpler_conditions(old).into_iter().map(|new| (old.clone(), new)) {
            edits.push(edit(move |draft| replace_predicate(draft, &old, &new)));
        }
    }
    for (position, guard) in failure.case.model.guards().enumerate() {
        for (at, condition) in guard.conditions.iter().enumerate() {
            edits.extend(
                simpler_conditions(condition)
                    .into_iter()
                    .map(|new| edit_guard(position, move |guard| guard.conditions[at] = new.clone())),
            );
        }
    }
    edits
}

fn replace_predicate(draft: &mut Draft, old: &Expr, new: &Expr) {
    draft
        .properties_mut()
        .flat_map(Property::predicates_mut)
        .filter(|predicate| *predicate == old)
        .for_each(|predicate| *predicate = new.clone());
}

/// Makes exactly the locations accept in which the predicate can hold.
fn mark_accepting(draft: &mut Draft, predicate: &Expr) {
    for member in &mut draft.model.automata {
        for at in &mut member.locations {
            let value = predicate.evaluate(&|leaf| match leaf {
                Expr::Accepting => Some(Value::Bool(at.accepting)),
                Expr::At { automaton, location } => {
                    Some(Value::Bool(*automaton == member.name && *location == at.name))
                }
                _ => None,
            });
            at.accepting = value.and_then(|value| value.truth()).unwrap_or(at.accepting);
        }
    }
    replace_predicate(draft, predicate, &Expr::Accepting);
}
