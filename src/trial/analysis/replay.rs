//! A concrete run, step by step, by the rules of the model.

use crate::constraint::{Atom, Comparison, Convex, Linear, Name, Point, Rational};
use crate::model::{Edge, Expr, GLOBAL_TIME, Guard, Location, Model, Sort, Update, Value, Window};
use crate::query::{RunState, RunStep};

const MOST_TEAMS: usize = 256;

/// A state of the model. A Boolean variable counts as 0 or 1.
pub struct State<'m> {
    model: &'m Model,
    locations: Vec<&'m Location>,
    pub values: Point,
}

impl<'m> State<'m> {
    /// `None` if it names a location that the model lacks.
    pub fn new(model: &'m Model, printed: &RunState) -> Option<Self> {
        let locations =
            model.automata.iter().map(|automaton| automaton.location(printed.locations.get(&automaton.name)?));
        Some(Self { model, locations: locations.collect::<Option<_>>()?, values: printed.values.clone() })
    }

    fn evaluate(&self, expression: &Expr, values: &Point) -> Option<Value> {
        expression.evaluate(&|leaf| match leaf {
            Expr::Accepting => Some(Value::Bool(self.locations.iter().any(|location| location.accepting))),
            Expr::At { automaton, location } => {
                let mut places = self.model.automata.iter().zip(&self.locations);
                Some(Value::Bool(places.any(|(member, at)| member.name == *automaton && at.name == *location)))
            }
            Expr::Variable(name) if self.model.variable(name)?.sort == Sort::Bool => {
                Some(Value::Bool(!values.get(name)?.is_zero()))
            }
            Expr::Variable(name) => values.get(name).cloned().map(Value::Number),
            _ => None,
        })
    }

    pub fn satisfies(&self, predicate: &Expr) -> bool {
        self.evaluate(predicate, &self.values) == Some(Value::Bool(true))
    }

    fn passes(&self, guard: &Guard, values: &Point) -> bool {
        guard.atoms.iter().all(|atom| atom.holds_at(values))
            && guard.conditions.iter().all(|condition| self.evaluate(condition, values) == Some(Value::Bool(true)))
    }

    fn admits(&self, values: &Point) -> bool {
        self.locations.iter().all(|location| self.passes(&location.invariant, values))
    }

    fn is_urgent(&self) -> bool {
        self.locations.iter().any(|location| location.urgent)
    }

    fn rate(&self, clock: &Name) -> Rational {
        self.locations.iter().find_map(|location| location.flows.get(clock)).cloned().unwrap_or(Rational::ONE)
    }

    /// Whether the model starts here, or comes here by waiting.
    pub fn is_initial(&self) -> bool {
        let model = self.model;
        model.initial_locations().eq(self.locations.iter().copied())
            && model.variables.iter().all(|variable| number(&variable.value) == self.values.value(&variable.name))
            && self.admits(&self.values)
            && self.has_moment(Comparison::AtMost, model.initial.iter().cloned())
    }

    fn after(&self, delay: &Rational) -> Point {
        let clocks = self.values.iter().filter(|(name, _)| self.model.is_clock(name));
        clocks.fold(self.values.clone(), |values, (clock, value)| {
            values.with(clock, value + &(delay * &self.rate(clock)))
        })
    }

    /// Whether some delay brings it into the interval.
    pub fn can_wait_for(&self, window: &Window) -> bool {
        self.has_moment(Comparison::AtLeast, window.atoms(&GLOBAL_TIME.into()))
    }

    /// Whether the atoms and the invariants hold after some delay, which compares with zero as `sign` says.
    fn has_moment(&self, sign: Comparison, atoms: impl IntoIterator<Item = Atom>) -> bool {
        let delay = self.model.fresh_name("delay");
        let shifted = |name: &Name| {
            let rate = if self.model.is_clock(name) { self.rate(name) } else { Rational::ZERO };
            Some(Linear::from(self.values.value(name)).plus_times(&rate, &Linear::from(&delay)))
        };
        let invariants = self.locations.iter().flat_map(|location| location.invariant.atoms.iter().cloned());
        let wanted: Convex = invariants.chain(atoms).collect();
        let waits = Atom::new(&delay, if self.is_urgent() { Comparison::Equal } else { sign }, 0);
        !wanted.map(|linear| linear.substitute(&shifted)).and([waits]).is_empty()
    }

    /// The values with which the step can enter the locations of `next`, one for each choice of edges.
    pub fn successors(&self, step: &RunStep, next: &Self) -> Vec<Point> {
        let waited = self.after(&step.delay);
        if step.delay.is_negative() || self.is_urgent() && !step.delay.is_zero() || !self.admits(&waited) {
            return Vec::new();
        }
        let members = 0..self.locations.len();
        let declaring = |action: &Name| {
            members.clone().filter(|&member| self.model.automata[member].actions.contains(action)).collect::<Vec<_>>()
        };
        let teams = step
            .action
            .as_ref()
            .map_or_else(|| members.clone().map(|member| vec![member]).collect(), |action| vec![declaring(action)]);
        let fire = |team: Vec<usize>| {
            let stays =
                |member: usize| team.contains(&member) || self.locations[member].name == next.locations[member].name;
            let start = (!team.is_empty() && members.clone().all(stays)).then(|| waited.clone());
            team.iter().fold(Vec::from_iter(start), |points, &member| {
                let fits = |edge: &&Edge| {
                    edge.action == step.action
                        && edge.target == next.locations[member].name
                        && self.passes(&edge.guard, &waited)
                };
                let edges = || self.locations[member].edges.iter().filter(fits);
                let updated = points.iter().flat_map(|point| edges().filter_map(|edge| self.updated(edge, point)));
                updated.take(MOST_TEAMS).collect()
            })
        };
        teams.into_iter().flat_map(fire).filter(|values| next.admits(values)).collect()
    }

    fn updated(&self, edge: &Edge, values: &Point) -> Option<Point> {
        edge.updates.iter().try_fold(values.clone(), |values, update| {
            let value = match update {
                Update::Clock(_, term) => term.evaluate(&values),
                Update::Variable(_, expression) => number(&self.evaluate(expression, &values)?),
            };
            Some(values.with(update.target(), value))
        })
    }
}

fn number(value: &Value) -> Rational {
    match value {
        Value::Bool(truth) => i64::from(*truth).into(),
        Value::Number(number) => number.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{no_includes, read_model};
    use crate::text::Source;

    #[test]
    fn a_run_starts_where_the_model_does_or_later_whatever_the_time_is_then() {
        let is_initial = |kind: &str, x: i64, time: i64| {
            let text = format!(
                "var x, global_time : clock; automaton a {kind} l: invariant x <= 2 end
                 init := {{ discrete = loc[a] := l; continuous = x = 0 & global_time = 3; }} end"
            );
            let model = read_model(&Source::new("model", text), &no_includes).unwrap();
            let values = Point::default().with(&"x".into(), x.into()).with(&GLOBAL_TIME.into(), time.into());
            State { model: &model, locations: model.initial_locations().collect(), values }.is_initial()
        };
        let states = [(0, 3), (1, 4), (3, 6), (0, 0), (-1, 2), (1, 3)];
        assert_eq!(states.map(|(x, time)| is_initial("loc", x, time)), [true, true, false, false, false, false]);
        assert_eq!([(0, 3), (1, 4)].map(|(x, time)| is_initial("urgent loc", x, time)), [true, false]);
    }
}
