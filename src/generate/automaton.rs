//! AutomatonGen: invariants, then the graph, then guards and resets.

use super::coupled::{self, Conjunct};
use super::guard::{Context, Role, guard};
use super::schema::Schema;
use super::{Dice, Shape, discrete, graph};
use crate::constraint::{Atom, Comparison, Linear, Name, Rational};
use crate::model::{Automaton, Edge, Location, Model, Update, Variable};

/// What the automata of one model share while they are drawn.
struct Draft<'a> {
    schema: &'a Schema<'a>,
    dice: &'a mut Dice,
    model: Model,
    domain: Context,
    /// The initial states that the initial invariants must intersect.
    start: Context,
    actions: usize,
}

pub fn network(schema: &Schema<'_>, dice: &mut Dice) -> Model {
    let variables = discrete::variables(schema, dice);
    let model =
        Model { clocks: schema.clocks.clone(), parameters: schema.parameters.clone(), variables, ..Model::default() };
    let mut draft = Draft { schema, dice, model, domain: Context::default(), start: Context::default(), actions: 0 };
    draft.initial_constraint();
    for member in 0..schema.automata {
        let automaton = draft.automaton(member);
        draft.model.automata.push(automaton);
    }
    untie_untested_names(&mut draft.model);
    draft.model.declare_used_actions();
    draft.model.fold_guards();
    draft.model
}

/// IMITATOR drops the clocks and parameters that no guard tests, and may then refuse what ties one to another.
fn untie_untested_names(model: &mut Model) {
    let untested: Vec<Name> =
        model.clocks.iter().filter(|clock| !model.tested_names().contains(clock)).cloned().collect();
    for atom in model.initial.iter_mut().filter(|atom| atom.names().count() > 1) {
        if let Some(clock) = untested.iter().find(|clock| atom.mentions(clock)) {
            *atom = Atom::new(clock, Comparison::Equal, 1);
        }
    }
    let tested = model.tested_parameters();
    for update in model.edges_mut().flat_map(|edge| &mut edge.updates) {
        if let Update::Clock(_, value) = update {
            *value = value.substitute(&|name| (!tested.contains(name)).then(|| 1.into()));
        }
    }
}

fn location_name(number: usize) -> Name {
    format!("l{number}").into()
}

impl Draft<'_> {
    fn initial_constraint(&mut self) {
        let (schema, dice) = (self.schema, &mut *self.dice);
        let features = &schema.specification.features;
        let (bounded, shifted) = (features.bounded_parameters.happens(dice), features.initial_clocks.happens(dice));
        let mut domain = Vec::new();
        for parameter in &schema.parameters {
            let low = if bounded { dice.between(0, schema.max_constant / 2) } else { 0 };
            domain.push(Conjunct::Bound(parameter.clone(), Comparison::AtLeast, low));
            if bounded {
                let comparison = if dice.one_in(4) { Comparison::Less } else { Comparison::AtMost };
                domain.push(Conjunct::Bound(parameter.clone(), comparison, dice.between(low + 1, schema.max_constant)));
            }
        }
        let mut start = Vec::new();
        for clock in &schema.clocks {
            let bound = |comparison, value| Conjunct::Bound(clock.clone(), comparison, value);
            let value = dice.between(1, schema.max_constant.min(3));
            match (shifted.then(|| dice.below(4)), dice.pick(&schema.parameters)) {
                (Some(0), Some(parameter)) => start.push(Conjunct::Coupling {
                    clock: clock.clone(),
                    comparison: Comparison::Equal,
                    parameter: parameter.clone(),
                }),
                (Some(1), _) => start.extend([bound(Comparison::AtLeast, 0), bound(Comparison::AtMost, value)]),
                (Some(0 | 2), _) => start.push(bound(Comparison::Equal, value)),
                _ => start.push(bound(Comparison::Equal, 0)),
            }
        }
        start.extend(domain.iter().cloned());
        self.model.initial = start.iter().map(Conjunct::atom).collect::<Vec<Atom>>();
        if schema.automata > 1 {
            // The initial invariants of a network must hold together, so they share one witness.
            let shared = coupled::witness(&start, schema, dice);
            start = shared
                .iter()
                .map(|(name, value)| {
                    Conjunct::Bound(name.clone(), Comparison::Equal, value.to_integer().unwrap_or_default())
                })
                .collect();
        }
        self.domain = domain.into_iter().fold(Context::default(), Context::and);
        self.start = if schema.specification.satisfiable_start.happens(dice) {
            start.into_iter().fold(Context::default(), Context::and)
        } else {
            self.domain.clone()
        };
    }

    fn automaton(&mut self, member: usize) -> Automaton {
        let targets = graph::multigraph(self.schema, self.dice);
        let mut locations = Vec::new();
        for (number, targets) in targets.iter().enumerate() {
            let (mut location, context) = self.location(member, number);
            // In a network, the first edge is sure to synchronise, so that no automaton runs alone.
            let edges = targets
                .iter()
                .enumerate()
                .map(|(position, &target)| self.edge(member, number + position == 0, &context, target));
            location.edges = edges.collect();
            locations.push(location);
        }
        let last_member = member + 1 == self.schema.automata;
        if last_member && !self.model.locations().chain(&locations).any(|location| location.accepting) {
            let chosen = match self.schema.shape {
                Shape::Tree => self.dice.between(1, locations.len() as i64 - 1) as usize,
                Shape::Ladder => locations.len(),
            };
            locations.iter_mut().take(chosen + 1).last().into_iter().for_each(|location| location.accepting = true);
        }
        let name = if self.schema.automata == 1 { "pta".into() } else { format!("pta{member}").into() };
        Automaton { name, actions: Vec::new(), initial: location_name(0), locations }
    }

    /// The share of `items` that only this automaton changes, so that synchronised edges never clash.
    fn owned<'t, T>(&self, items: &'t [T], member: usize) -> Vec<&'t T> {
        items.iter().skip(member).step_by(self.schema.automata).collect()
    }

    fn location(&mut self, member: usize, number: usize) -> (Location, Context) {
        let schema = self.schema;
        let mut location = Location::new(location_name(number));
        let mut context = self.domain.clone();
        if self.dice.bernoulli(schema.invariant) {
            (location.invariant.atoms, context) = guard(
                Role::Invariant,
                if number == 0 { &self.start } else { &self.domain },
                &self.domain,
                schema,
                self.dice,
            );
        }
        if number > 0 && self.dice.one_in(10) {
            let variables: Vec<&Variable> = self.model.variables.iter().collect();
            location.invariant.conditions.extend(discrete::condition(&variables, self.dice));
        }
        location.accepting = if number == 0 {
            schema.specification.initial_accepting.happens(self.dice)
        } else {
            schema.shape == Shape::Tree && self.dice.bernoulli(schema.accepting)
        };
        location.urgent = schema.on.urgent_locations && self.dice.one_in(4);
        for clock in self.owned(&schema.clocks, member) {
            if schema.on.stopwatches && self.dice.one_in(3) {
                location.flows.insert(clock.clone(), Rational::ZERO);
            } else if schema.on.flows && self.dice.one_in(3) {
                let rate = Rational::from(self.dice.between(2, 3));
                location.flows.insert(clock.clone(), if self.dice.one_in(3) { rate.inverse() } else { rate });
            }
        }
        (location, context)
    }

    fn edge(&mut self, member: usize, first: bool, source: &Context, target: usize) -> Edge {
        let schema = self.schema;
        let shared = schema.automata > 1 && (first || self.dice.one_in(3));
        let mut edge = Edge {
            guard: Vec::new().into(),
            action: self.action(shared, first),
            updates: Vec::new(),
            target: location_name(target),
        };
        if self.dice.bernoulli(schema.guard) {
            edge.guard.atoms = guard(Role::Guard, source, &self.domain, schema, self.dice).0;
        }
        if self.dice.bernoulli(schema.reset) {
            edge.updates = self.dice.choose_geometric(schema.clocks.iter().map(Update::reset).collect());
        }
        if let Some(clock) =
            self.dice.pick(&schema.clocks).filter(|_| schema.on.clock_updates && !shared && self.dice.one_in(3))
        {
            let constant = Linear::from(self.dice.between(1, schema.max_constant));
            let value =
                self.dice.pick(&schema.parameters).filter(|_| self.dice.one_in(4)).map_or(constant, Linear::from);
            edge.updates.retain(|update| update.target() != clock);
            edge.updates.push(Update::Clock(clock.clone(), value));
        }
        for variable in self.owned(&self.model.variables, member) {
            if self.dice.one_in(3) {
                let (update, bound) = discrete::update(variable, self.dice);
                edge.updates.push(update);
                edge.guard.conditions.extend(bound);
            }
        }
        if self.dice.one_in(3) {
            let untested: Vec<&Variable> = self
                .model
                .variables
                .iter()
                .filter(|variable| edge.guard.names().all(|name| *name != variable.name))
                .collect();
            edge.guard.conditions.extend(discrete::condition(&untested, self.dice));
        }
        edge
    }

    fn action(&mut self, shared: bool, first: bool) -> Option<Name> {
        let action: Name = if shared {
            format!("s{}", if first { 0 } else { self.dice.below(2) }).into()
        } else if self.schema.on.silent_edges && self.dice.one_in(3) {
            return None;
        } else {
            self.actions += 1;
            format!("a{}", self.actions - 1).into()
        };
        self.model.control.set(&action, self.dice.bernoulli(self.schema.controllable));
        Some(action)
    }
}
