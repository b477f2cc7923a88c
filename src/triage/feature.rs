//! The ingredients of a case. Those that shrinking cannot remove say what the fault needs.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::Family;
use crate::check::Case;
use crate::constraint::{Atom, Linear, Name, Rational};
use crate::model::{Automaton, Binary, Expr, Formula, Mode, Model, Property, Unary, Update, Value};

/// Stored in witnesses and hashed into identities, so the names never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feature {
    StartsInGoal,
    TimeInterval,
    Projection,
    WitnessMode,
    Complement,
    Until,
    WeakUntil,
    Network,
    Urgency,
    Rates,
    ClockUpdate,
    InitialClocks,
    BoundedParameters,
    Variables,
    ClockDifference,
    EntryInvariant,
    Deadline,
    Join,
    StrictInvariant,
    Reset,
    Cycle,
    EnvironmentEdge,
}

impl Feature {
    /// Completes "with ...".
    pub fn words(self) -> &'static str {
        match self {
            Self::StartsInGoal => "a goal that holds at the start",
            Self::TimeInterval => "a time interval",
            Self::Projection => "`projectresult`",
            Self::WitnessMode => "`#witness`",
            Self::Complement => "a complemented result",
            Self::Until => "an until",
            Self::WeakUntil => "a weak until",
            Self::Network => "several automata",
            Self::Urgency => "an urgent location",
            Self::Rates => "a stopwatch or flow",
            Self::ClockUpdate => "a clock set to a non-zero value",
            Self::InitialClocks => "a clock that does not start at zero",
            Self::BoundedParameters => "a bounded parameter",
            Self::Variables => "discrete variables",
            Self::ClockDifference => "a difference of clocks",
            Self::EntryInvariant => "an invariant that blocks entry",
            Self::StrictInvariant => "a strict invariant",
            Self::Deadline => "a location where time stops",
            Self::Join => "two ways into one location",
            Self::Reset => "a reset",
            Self::Cycle => "a cycle",
            Self::EnvironmentEdge => "an uncontrollable edge",
        }
    }

    /// How strongly it points at one piece of code; 0 is the strongest. Where a witness needs a time interval,
    /// say, the shape of its automaton is mostly chance.
    pub(super) fn tier(self) -> u8 {
        match self {
            Self::TimeInterval | Self::Projection | Self::WitnessMode => 0,
            Self::StartsInGoal | Self::Complement | Self::Until | Self::WeakUntil => 1,
            Self::Network | Self::Urgency | Self::Rates => 2,
            Self::EntryInvariant | Self::Deadline | Self::Join => 3,
            Self::ClockUpdate
            | Self::InitialClocks
            | Self::BoundedParameters
            | Self::Variables
            | Self::ClockDifference => 4,
            Self::StrictInvariant | Self::Reset | Self::Cycle | Self::EnvironmentEdge => 5,
        }
    }

    /// Whether it is neither a form of property nor a kind of model with code of its own.
    pub(super) fn is_shape(self) -> bool {
        self.tier() > Self::Network.tier()
    }

    pub(crate) fn has_deadline(model: &Model) -> bool {
        model.locations().any(|location| {
            // Clocks that run apart can reach any bound, even one on their difference.
            let stops = |atom| !location.flows.is_empty() || stops_time(model, atom);
            location.urgent || location.invariant.atoms.iter().any(stops)
        })
    }

    pub(crate) fn has_environment_edge(model: &Model) -> bool {
        model.edges().any(|edge| !model.control.owns(edge.action.as_ref()))
    }

    pub(crate) fn all_of(case: &Case, family: Family) -> BTreeSet<Self> {
        let model = &*case.model;
        let asks = |test: &dyn Fn(&Property) -> bool| case.properties().any(test);
        let invariants = || model.locations().flat_map(|location| &location.invariant.atoms);
        let unusual = |of_clock: bool| {
            model
                .initial
                .iter()
                .any(|atom| !model.is_usual_initial(atom) && atom.names().any(|name| model.is_clock(name)) == of_clock)
        };
        let present = [
            // A cycle can be entered anywhere, so where it starts means nothing.
            (Self::StartsInGoal, family != Family::Cycle && asks(&|property| starts_in_goal(model, property))),
            (Self::TimeInterval, asks(&|property| property.window.is_some())),
            (Self::Projection, asks(&|property| !property.projection.is_empty())),
            (Self::WitnessMode, asks(&|property| property.mode == Mode::Witness)),
            (Self::Complement, asks(&is_complement)),
            (Self::Until, asks(&|property| matches!(property.formula, Formula::Binary(..)))),
            (
                Self::WeakUntil,
                asks(&|property| matches!(property.formula, Formula::Binary(Binary::Ew | Binary::Aw | Binary::Ar, ..))),
            ),
            (Self::Network, model.automata.len() > 1),
            (Self::Urgency, model.locations().any(|location| location.urgent)),
            (Self::Rates, model.locations().any(|location| !location.flows.is_empty())),
            (Self::ClockUpdate, model.updates().any(Update::sets_clock)),
            (Self::InitialClocks, unusual(true)),
            (Self::BoundedParameters, unusual(false)),
            (Self::Variables, !model.variables.is_empty()),
            (Self::ClockDifference, model.has_clock_differences()),
            (Self::EntryInvariant, invariants().any(|atom| atom.is_equality() || !growth(model, atom).is_positive())),
            (Self::StrictInvariant, invariants().any(|atom| atom.is_strict() && stops_time(model, atom))),
            (Self::Deadline, Self::has_deadline(model)),
            (Self::Join, model.automata.iter().any(has_join)),
            (Self::Reset, model.updates().any(|update| matches!(update, Update::Clock(..)))),
            (Self::Cycle, model.automata.iter().any(|automaton| automaton.has_cycle())),
            (Self::EnvironmentEdge, family == Family::Game && Self::has_environment_edge(model)),
        ];
        present.into_iter().filter_map(|(feature, present)| present.then_some(feature)).collect()
    }
}

/// Whether IMITATOR computes the answer as the complement of another.
pub(super) fn is_complement(property: &Property) -> bool {
    matches!(property.formula, Formula::Unary(Unary::Ag | Unary::AgNot | Unary::Eg, _))
}

/// How fast time moves the atom towards being false. It is positive for an upper bound on a clock.
fn growth(model: &Model, atom: &Atom) -> Rational {
    let clocks: Linear = atom.linear().select(|name: &Name| model.is_clock(name));
    clocks.terms().iter().fold(Rational::ZERO, |sum, (_, factor)| &sum + factor)
}

fn stops_time(model: &Model, atom: &Atom) -> bool {
    let growth = growth(model, atom);
    growth.is_positive() || atom.is_equality() && !growth.is_zero()
}

/// Whether a location can hold several symbolic states.
fn has_join(automaton: &Automaton) -> bool {
    let mut entered = BTreeSet::from([&automaton.initial]);
    automaton.edges().any(|edge| !entered.insert(&edge.target))
}

fn starts_in_goal(model: &Model, property: &Property) -> bool {
    let initially = |leaf: &Expr| match leaf {
        Expr::Accepting => Some(Value::Bool(model.initial_locations().any(|location| location.accepting))),
        Expr::At { automaton, location } => Some(Value::Bool(
            model.automata.iter().any(|member| member.name == *automaton && member.initial == *location),
        )),
        Expr::Variable(name) => model.variable(name).map(|variable| variable.value.clone()),
        _ => None,
    };
    // For AG and EG, the search is after a state that breaks the predicate.
    let sought = !matches!(property.formula, Formula::Unary(Unary::Ag | Unary::Eg, _));
    property.predicates().last().and_then(|goal| goal.evaluate(&initially)) == Some(Value::Bool(sought))
}
