//! Breadth-first search of the parametric zone graph.

use std::collections::{HashMap, VecDeque};

use super::Planted;
use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Rational, Union};
use crate::model::{Binary, Edge, Expr, Formula, GLOBAL_TIME, Guard, Location, Model, Property, Unary, Update, Value};
use crate::query::Soundness;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub faults: Vec<Planted>,
    /// Discard a zone only if an equal one is known, not if one contains it.
    pub equality: bool,
    /// Also explore states that can add no valuation.
    pub no_pruning: bool,
    pub depth_limit: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Unsupported(&'static str),
    Internal(&'static str),
}

#[derive(Clone)]
struct State<'m> {
    location: &'m Location,
    values: Vec<Value>,
    zone: Convex,
    depth: u32,
}

struct Search<'m> {
    model: &'m Model,
    settings: &'m Settings,
}

/// The answer to a reachability or safety property.
pub fn solve(model: &Model, property: &Property, settings: &Settings) -> Result<(Union, Soundness), Failure> {
    let (model, properties) = model.flattened(&[property]).ok_or(Failure::Unsupported("a large network"))?;
    let search = Search { model: &model, settings };
    let valid = Union::from(search.parameters_of(&model.start()));
    let window = property.window.as_ref().map(|window| window.atoms(&GLOBAL_TIME.into())).unwrap_or_default();
    let (hold, goal, safety) = match properties.first().map(|property| &property.formula) {
        Some(Formula::Valid) => (Expr::TRUE, Expr::TRUE, false),
        Some(Formula::Unary(Unary::Ef, goal)) => (Expr::TRUE, goal.clone(), false),
        Some(Formula::Unary(Unary::AgNot, goal)) => (Expr::TRUE, goal.clone(), true),
        Some(Formula::Unary(Unary::Ag, kept)) => (Expr::TRUE, kept.clone().negated(), true),
        Some(Formula::Binary(Binary::Eu, hold, goal)) => (hold.clone(), goal.clone(), false),
        _ => return Err(Failure::Unsupported(property.analysis())),
    };
    let (reached, complete) = search.reach(&hold, &goal, &window)?;
    let set =
        if safety { valid.minus(&reached).map_err(|_| Failure::Unsupported("so intricate a set"))? } else { reached };
    let soundness = match (complete, safety) {
        (true, _) => Soundness::Exact,
        (false, false) => Soundness::Under,
        (false, true) => Soundness::Over,
    };
    Ok((set.project(|name| property.projection.is_empty() || property.projection.contains(name)), soundness))
}

impl<'m> Search<'m> {
    fn has(&self, fault: Planted) -> bool {
        self.settings.faults.contains(&fault)
    }

    fn parameters_of(&self, zone: &Convex) -> Convex {
        zone.project(|name| self.model.parameters.contains(name)).irredundant_within(&Convex::default())
    }

    /// The valuations that reach the goal, and whether the search was complete.
    fn reach(&self, hold: &Expr, goal: &Expr, window: &[Atom]) -> Result<(Union, bool), Failure> {
        let values: Vec<Value> = self.model.variables.iter().map(|variable| variable.value.clone()).collect();
        let initial = self.model.initial_locations().map(|location| State {
            location,
            values: values.clone(),
            zone: self.model.start(),
            depth: 0,
        });
        let mut queue: VecDeque<State<'m>> = initial.filter_map(|state| self.settle(state)).collect();
        let mut passed: HashMap<(&Name, Vec<Value>), Vec<Convex>> = HashMap::new();
        let (mut reached, mut complete) = (Vec::<Convex>::new(), true);
        while let Some(state) = queue.pop_front() {
            let known = passed.entry((&state.location.name, state.values.clone())).or_default();
            if known.iter().any(|old| self.subsumes(old, &state.zone))
                || !self.settings.no_pruning && reached.iter().any(|part| state.zone.is_subset(part))
            {
                continue;
            }
            known.push(state.zone.clone());
            let in_time = state.zone.clone().and(window.iter().cloned());
            if self.holds(goal, &state) && !in_time.is_empty() {
                reached.push(self.parameters_of(&in_time));
                if window.is_empty() {
                    continue;
                }
            }
            if self.settings.depth_limit.is_some_and(|limit| state.depth >= limit) {
                complete = false;
            } else if self.holds(hold, &state) {
                for edge in &state.location.edges {
                    queue.extend(self.follow(&state, edge)?);
                }
            }
        }
        Ok((reached.into_iter().collect(), complete))
    }

    fn subsumes(&self, old: &Convex, new: &Convex) -> bool {
        match (self.settings.equality, self.has(Planted::ReversedSubsumption)) {
            (true, _) => new.is_subset(old) && old.is_subset(new),
            (false, false) => new.is_subset(old),
            (false, true) => old.is_subset(new),
        }
    }

    fn evaluate(&self, expression: &Expr, state: &State<'_>) -> Option<Value> {
        expression.evaluate(&|leaf| match leaf {
            Expr::Accepting => Some(Value::Bool(state.location.accepting)),
            Expr::At { location, .. } => Some(Value::Bool(*location == state.location.name)),
            Expr::Variable(name) => self
                .model
                .variables
                .iter()
                .zip(&state.values)
                .find(|(variable, _)| variable.name == *name)
                .map(|(_, value)| value.clone()),
            _ => None,
        })
    }

    fn holds(&self, condition: &Expr, state: &State<'_>) -> bool {
        self.evaluate(condition, state) == Some(Value::Bool(true))
    }

    fn with_values(&self, linear: &Linear, state: &State<'_>) -> Linear {
        linear.substitute(&|name| {
            self.evaluate(&Expr::Variable(name.clone()), state)?.number().cloned().map(Linear::from)
        })
    }

    fn restrict(&self, mut state: State<'m>, guard: &Guard) -> Option<State<'m>> {
        let atoms: Vec<Atom> =
            guard.atoms.iter().map(|atom| atom.map(|linear| self.with_values(linear, &state))).collect();
        state.zone = state.zone.and(atoms);
        (guard.conditions.iter().all(|condition| self.holds(condition, &state)) && !state.zone.is_empty())
            .then_some(state)
    }

    fn follow(&self, source: &State<'m>, edge: &Edge) -> Result<Option<State<'m>>, Failure> {
        let mut guard = edge.guard.clone();
        if self.has(Planted::DroppedStrictBound) {
            guard.atoms = guard.atoms.iter().map(Atom::closed).collect();
        }
        let Some(mut state) = self.restrict(source.clone(), &guard) else { return Ok(None) };
        if self.has(Planted::Crash)
            && edge.updates.iter().filter(|update| matches!(update, Update::Clock(..))).count() > 1
        {
            return Err(Failure::Internal("index out of bounds in the table of resets"));
        }
        if self.has(Planted::Hang) && edge.target == source.location.name {
            loop {
                std::hint::spin_loop();
            }
        }
        // No name in a model has a space.
        let old = Name::from("old value");
        for update in &edge.updates {
            match update {
                Update::Clock(clock, value) => {
                    let aged = |linear: &Linear| linear.substitute(&|name| (name == clock).then(|| (&old).into()));
                    let assignment = Atom::new(clock, Comparison::Equal, aged(&self.with_values(value, &state)));
                    state.zone = state.zone.map(aged).and([assignment]).eliminate(&old);
                }
                Update::Variable(name, value) => {
                    let slot = self.model.variables.iter().position(|variable| variable.name == *name);
                    let (slot, value) =
                        slot.zip(self.evaluate(value, &state)).ok_or(Failure::Unsupported("division"))?;
                    state.values[slot] = value;
                }
            }
        }
        let target = self.model.locations().find(|location| location.name == edge.target);
        Ok(target.and_then(|location| self.settle(State { location, depth: source.depth + 1, ..state })))
    }

    /// Enters the location, and lets time pass.
    fn settle(&self, state: State<'m>) -> Option<State<'m>> {
        let location = state.location;
        let mut state = self.restrict(state, &location.invariant)?;
        if !location.urgent {
            let delay = Name::from("time passed");
            let earlier = |clock: &Name| {
                Linear::from(clock)
                    .plus_times(&-&location.flows.get(clock).cloned().unwrap_or(Rational::ONE), &(&delay).into())
            };
            let shifted =
                state.zone.map(|linear| linear.substitute(&|name| self.model.is_clock(name).then(|| earlier(name))));
            state.zone = shifted.and([Atom::new(&delay, Comparison::AtLeast, 0)]).eliminate(&delay);
        }
        if !self.has(Planted::ForgottenInvariant) {
            state = self.restrict(state, &location.invariant)?;
        }
        state.zone = state.zone.irredundant_within(&Convex::default());
        Some(state)
    }
}
