//! The steps of the chain, and its end.

use super::declare::{CLOCK, PARAMETER, named};
use super::{Generator, TRIES};
use crate::constraint::Comparison;
use crate::language::{
    Automaton, Construct, Control, Edge, Function, Head, Location, Operator, Program, Site, Span, Statement, Store,
    Term, Type, Word,
};

pub const GOAL: &str = "goal0";

pub fn edge(guard: Vec<Term>, target: &Word) -> Edge {
    Edge { guard, action: None, updates: Vec::new(), target: target.clone() }
}

pub fn at(automaton: Term, location: &Word) -> Term {
    automaton.under(Head::At { location: location.clone(), differs: false })
}

/// Writes `0 - a` for `-a` wherever names are replaced.
fn avoid_substituted_minus(program: &mut Program) {
    let mut subtract = |term: &mut Term| match term.view() {
        (Head::Negative, [inner]) => *term = Term::integer(0).join(Operator::Subtract, inner.clone()),
        (Head::Binary(Operator::Beside), [factor, _]) if !factor.is_numeral() => {
            term.head = Head::Binary(Operator::Multiply)
        }
        _ => {}
    };
    let templates = program.automata.iter_mut().filter(|automaton| automaton.arguments.is_some());
    templates.flat_map(Automaton::terms_mut).for_each(|term| term.rewrite(&mut subtract));
    for term in program.query.iter_mut().flat_map(|query| &mut query.predicates) {
        term.rewrite(&mut |part| {
            if let (Head::Quantified(..), [_, _, body]) = (&part.head, part.parts.as_mut_slice()) {
                body.rewrite(&mut subtract);
            }
        });
    }
}

impl Generator<'_> {
    /// The last location of the chain so far.
    pub(super) fn end(&mut self) -> &mut Location {
        let last = self.main.locations.len() - 1;
        &mut self.main.locations[last]
    }

    /// Adds an edge with the pins so far, which leads to these values.
    pub(super) fn extend(&mut self, action: Option<Term>, updates: Vec<Statement>, store: Store) {
        let (mut guard, next) = (std::mem::take(&mut self.pins), self.fresh("l"));
        if self.dice.one_in(3) && self.main.locations.len() > 1 {
            self.end().invariant.extend(guard.pop());
        }
        self.end().edges.push(Edge { action, updates, ..edge(guard, &next) });
        self.main.locations.push(Location::new(next));
        let before = std::mem::replace(&mut self.store, store);
        self.observe_changes(&before);
        self.history.push(before);
    }

    /// Tests some new terms, and runs some new code.
    pub(super) fn step(&mut self) {
        let mut updates = if self.wants(Construct::Function, 2) {
            self.attempt(Self::define).unwrap_or_default()
        } else {
            Vec::new()
        };
        self.at(Site::Guard, false, |it| {
            for _ in 0..it.dice.below(3) {
                let pin = it.any_pin(true);
                it.pins.extend(pin);
            }
            for _ in 0..it.dice.below(3) {
                it.decoy();
            }
        });
        let mut store = self.after(&self.store.clone(), &[&updates]).unwrap_or_else(|| self.store.clone());
        for _ in 0..TRIES {
            if updates.len() > 2 || !updates.is_empty() && !self.repertoire.has(Construct::Sequence) {
                break;
            }
            let more = [updates.clone(), self.at(Site::Update, true, |it| it.statements(2))].concat();
            if let Some(after) = self
                .after(&self.store.clone(), &[&more])
                .filter(|_| more.len() < 2 || self.repertoire.has(Construct::Sequence))
            {
                (updates, store) = (more, after);
            }
        }
        self.extend(None, updates, store);
    }

    fn decoy(&mut self) {
        let mut guard: Vec<Term> = self.any_pin(false).into_iter().collect();
        if guard.is_empty() {
            return;
        }
        if self.dice.one_in(3) {
            let beside = if self.dice.coin() { self.any_pin(true) } else { Some(self.after_one_unit()) };
            guard.extend(beside);
            guard.rotate_left(self.dice.below(2));
        }
        if self.dice.one_in(5) {
            // The invariant of the target blocks it instead.
            let word = self.fresh("l");
            self.end().edges.push(edge(Vec::new(), &word));
            let blocked =
                Location { invariant: guard, edges: vec![edge(Vec::new(), &GOAL.into())], ..Location::new(word) };
            self.main.locations.insert(self.main.locations.len() - 1, blocked);
        } else {
            self.end().edges.push(edge(guard, &GOAL.into()));
        }
    }

    fn after_one_unit(&self) -> Term {
        named(CLOCK).join(Operator::Compare(Comparison::AtLeast), Term::integer(1))
    }

    /// Adds a function that has been seen to run, and gives the updates that call it. One with no effect is pinned.
    fn define(&mut self) -> Option<Vec<Statement>> {
        let function = self.function();
        let name = function.word.name.clone();
        let is_pure = self.checked(Site::Function, |checker| checker.is_pure(&function))?;
        self.depend(|all| all.add_function(&function))?;
        self.world.functions.insert(name.clone(), function.clone());
        let Some(updates) = (0..2).find_map(|_| self.first_call(&function, is_pure)) else {
            self.world.functions.remove(&name);
            return None;
        };
        self.pure.extend(is_pure.then_some(name));
        self.program.functions.push(function);
        Some(updates)
    }

    fn first_call(&mut self, function: &Function, is_pure: bool) -> Option<Vec<Statement>> {
        let call = self.at(Site::Guard, false, |it| it.call(function, 1));
        if is_pure && function.returns != Type::Void {
            let pin = self.at(Site::Guard, false, |it| it.pin(call, &function.returns, true))?;
            self.pins.push(pin);
            return Some(Vec::new());
        }
        let target = (function.returns != Type::Void).then(|| self.sink(&function.returns)).flatten();
        let updates = vec![match target {
            Some(place) => Statement::Assign { place, value: call },
            None => Statement::Evaluate(call),
        }];
        self.after(&self.store.clone(), &[&updates]).map(|_| updates)
    }

    /// The last edge waits for one unit, and bounds the parameters.
    pub(super) fn finish(mut self) -> Program {
        let reset = Statement::Assign { place: named(CLOCK), value: Term::integer(0) };
        self.extend(None, vec![reset], self.store.clone());
        let mut guard =
            vec![self.after_one_unit(), named(CLOCK).join(Operator::Compare(Comparison::AtMost), named(PARAMETER))];
        let lone_test = if self.dice.one_in(4) { self.lone_variable() } else { None };
        guard.append(&mut self.bounds);
        self.end().edges.push(edge(guard, &GOAL.into()));
        self.program.query = Some(self.query(lone_test));
        let urgent = self.wants(Construct::Urgent, 4);
        self.main.locations.push(Location { accepting: true, urgent, ..Location::new(GOAL.into()) });
        self.program.initial.insert(0, at((&self.main.word).into(), &"l0".into()));
        let actions: Vec<Term> = self.main.edges().flat_map(|edge| edge.action.clone()).take(2).collect();
        if !actions.is_empty() && self.wants(Construct::Control, 4) {
            self.program.control.push(Control { controllable: self.dice.coin(), span: Span::default(), actions });
        }
        self.program.functions.append(&mut self.timed);
        let leading = self.others.iter().filter(|other| other.leads).count();
        if self.wants(Construct::Include, 5) {
            self.include(leading);
        }
        self.program.automata.insert(leading, self.main);
        if !self.repertoire.has(Construct::SubstitutedMinus) {
            avoid_substituted_minus(&mut self.program);
        }
        self.program
    }

    /// An included automaton comes after the chain's, so none that leads it can move there.
    fn include(&mut self, leading: usize) {
        let Program { declarations, functions, automata, included, .. } = &mut self.program;
        let variables = declarations.iter().filter(|it| it.value.is_none()).map(|it| &it.word);
        let automata = automata.iter().skip(leading).map(|it| &it.word);
        let words = variables.chain(functions.iter().map(|it| &it.word)).chain(automata);
        included.extend(words.filter(|_| self.dice.coin()).map(|word| word.name.clone()));
    }
}
