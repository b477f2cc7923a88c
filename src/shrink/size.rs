//! The order that every pass must decrease.

use crate::check::Case;
use crate::constraint::{Atom, Linear};
use crate::model::{Binary, Control, Expr, Formula, Mode, Property, Unary, Update};

/// Compared field by field, from the top. Each is a natural number, so shrinking ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    sides: usize,
    options: usize,
    /// How far the analyses are from plain reachability.
    analysis: usize,
    automata: usize,
    pub locations: usize,
    pub transitions: usize,
    /// Clocks, parameters, variables and constants.
    names: usize,
    /// Urgency, rates, updates, and initial constraints other than the usual.
    effects: usize,
    invariant_conjuncts: usize,
    guard_conjuncts: usize,
    expression_nodes: usize,
    /// Accepting locations, and edges that are silent or the environment's.
    marks: usize,
    /// Terms of atoms, equalities and strict bounds.
    intricacy: usize,
    constants: u64,
}

fn analysis_rank(property: &Property) -> usize {
    let formula = match &property.formula {
        Formula::Unary(Unary::Ef, _) => 0,
        Formula::Valid | Formula::Unary(Unary::AgNot, _) | Formula::Binary(Binary::Eu, ..) => 1,
        Formula::Unary(Unary::Ag | Unary::Af, _) => 2,
        Formula::CycleThrough(goals) => 2 + goals.len(),
        Formula::Binary(Binary::Aw, ..) => 4,
        Formula::Binary(Binary::Ar, ..) => 5,
        _ => 3,
    };
    let window = property.window.as_ref().map_or(0, |window| window.ends().count());
    formula + window + property.projection.len() + usize::from(property.mode == Mode::Witness)
}

impl Size {
    pub fn of(case: &Case) -> Self {
        let model = &*case.model;
        let windows = || case.properties().filter_map(|property| property.window.as_ref());
        let clock_values = || {
            model.updates().filter_map(|update| if let Update::Clock(_, value) = update { Some(value) } else { None })
        };
        let terms = || {
            model
                .atoms()
                .chain(&model.initial)
                .map(Atom::linear)
                .chain(clock_values())
                .chain(windows().flat_map(|window| window.ends()))
        };
        let magnitude = |term: &Linear| {
            term.terms()
                .iter()
                .map(|(_, factor)| factor)
                .chain([term.constant()])
                .map(|number| number.abs().complexity())
                .sum::<u64>()
        };
        let expressions = model.expressions().chain(case.properties().flat_map(Property::predicates));
        let flags = || case.sides.iter().flat_map(|side| side.options.flags());
        let is_game = case.properties().any(|property| matches!(property.formula, Formula::Unary(Unary::Win, _)));
        // Outside games nobody owns an edge, and a list of owners is only noise.
        let ownership = if is_game {
            model.edges().filter(|edge| !model.control.owns(edge.action.as_ref())).count()
        } else {
            usize::from(model.control != Control::default())
        };
        Self {
            sides: case.sides.len(),
            options: flags().count(),
            analysis: case.properties().map(analysis_rank).sum(),
            automata: model.automata.len(),
            locations: model.locations().count(),
            transitions: model.edges().count(),
            names: model.clocks.len() + model.parameters.len() + model.variables.len() + model.constants.len(),
            effects: model
                .locations()
                .map(|location| usize::from(location.urgent) + location.flows.len())
                .sum::<usize>()
                + model.updates().count()
                + model.initial.iter().filter(|atom| !model.is_usual_initial(atom)).count(),
            invariant_conjuncts: model.locations().map(|location| location.invariant.conjuncts()).sum(),
            guard_conjuncts: model.edges().map(|edge| edge.guard.conjuncts()).sum(),
            expression_nodes: expressions
                .flat_map(Expr::nodes)
                .map(|node| match node {
                    Expr::Accepting => 1,
                    Expr::Literal(_) => 2,
                    _ => 3,
                })
                .sum(),
            marks: model.locations().filter(|location| location.accepting).count()
                + model.edges().filter(|edge| edge.action.is_none()).count()
                + ownership,
            intricacy: terms().map(|term| term.terms().len()).sum::<usize>()
                + model.atoms().filter(|atom| atom.is_strict() || atom.is_equality()).count()
                + windows().map(|window| usize::from(window.from_open) + usize::from(window.to_open)).sum::<usize>(),
            constants: terms().map(magnitude).chain(flags().filter_map(|flag| flag.number().map(u64::from))).sum(),
        }
    }
}
