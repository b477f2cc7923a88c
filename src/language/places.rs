//! Where the outermost terms of a program stand.

use super::{Automaton, Edge, Function, Instance, Interval, Location, Program, Query, Statement, Term};

/// IMITATOR has a grammar or a check of its own for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Action,
    Constant,
    /// The length of a syntactic array, or a bound or an argument of an instance.
    Template,
    Function,
    Result,
    Cost,
    Invariant,
    Flow,
    Guard,
    Update,
    /// An initial value.
    Value,
    /// The rest of `init`.
    Start,
    Interval,
    Property,
}

type Placed<'p> = Vec<(Place, &'p mut Term)>;

fn put<'p>(all: &mut Placed<'p>, place: Place, terms: impl IntoIterator<Item = &'p mut Term>) {
    all.extend(terms.into_iter().map(|term| (place, term)));
}

impl Automaton {
    fn placed_terms(&mut self) -> Placed<'_> {
        let mut all = Vec::new();
        put(&mut all, Place::Action, &mut self.actions);
        for Location { cost, invariant, flows, edges, .. } in &mut self.locations {
            put(&mut all, Place::Cost, cost);
            put(&mut all, Place::Invariant, invariant);
            put(&mut all, Place::Flow, flows.iter_mut().flat_map(|(clock, rate)| [clock].into_iter().chain(rate)));
            for Edge { guard, action, updates, .. } in edges {
                put(&mut all, Place::Guard, guard);
                put(&mut all, Place::Action, action);
                put(&mut all, Place::Update, Statement::terms_mut(updates));
            }
        }
        all
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        self.placed_terms().into_iter().map(|(_, term)| term).collect()
    }
}

impl Program {
    pub fn placed_terms(&mut self) -> Placed<'_> {
        let mut all = Vec::new();
        put(&mut all, Place::Action, self.control.iter_mut().flat_map(|control| &mut control.actions));
        put(&mut all, Place::Constant, self.declarations.iter_mut().flat_map(|declaration| &mut declaration.value));
        put(&mut all, Place::Template, self.families.iter_mut().map(|family| &mut family.length));
        for Function { body, result, .. } in &mut self.functions {
            put(&mut all, Place::Function, Statement::terms_mut(body));
            put(&mut all, Place::Result, result);
        }
        all.extend(self.automata.iter_mut().flat_map(Automaton::placed_terms));
        for Instance { range, arguments, .. } in &mut self.instances {
            put(&mut all, Place::Template, range.iter_mut().flat_map(|(_, from, to)| [from, to]).chain(arguments));
        }
        put(&mut all, Place::Value, self.values.iter_mut().map(|(_, value)| value));
        put(&mut all, Place::Start, &mut self.initial);
        if let Some(Query { interval, predicates, .. }) = &mut self.query {
            let ends = interval.iter_mut().flat_map(|Interval { from, to, .. }| [from].into_iter().chain(to));
            put(&mut all, Place::Interval, ends);
            put(&mut all, Place::Property, predicates);
        }
        all
    }

    /// Every outermost term.
    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        self.placed_terms().into_iter().map(|(_, term)| term).collect()
    }
}
