//! Statements and functions. Every loop counts towards a small bound.

use super::term::on;
use super::{Access, Generator, Visible};
use crate::constraint::Comparison;
use crate::language::{Collection, Construct, Function, Operator, Site, Statement, Term, Type, Word};

/// Whether a statement can change its contents.
fn is_changeable(kind: &Type) -> bool {
    matches!(kind, Type::Many(collection, _) if *collection != Collection::List)
}

impl Generator<'_> {
    /// Statements in a scope of their own.
    pub(super) fn block(&mut self, depth: usize) -> Vec<Statement> {
        let most = if self.repertoire.has(Construct::Sequence) { 2 } else { 1 };
        self.at(self.site, self.effects, |it| (0..=it.dice.below(most)).flat_map(|_| it.statements(depth)).collect())
    }

    /// One statement, or a few that belong together.
    pub(super) fn statements(&mut self, depth: usize) -> Vec<Statement> {
        let inner = depth.saturating_sub(1);
        let written = match self.dice.below(if depth == 0 { 8 } else { 14 }) {
            0 => self.local_with_use(),
            1 => self.discarded_call(),
            4 => self.fill_and_take(),
            2 | 3 => self.change_contents().map(|statement| vec![statement]),
            8..=10 => Some(vec![self.conditional(inner)]),
            11 | 12 => Some(vec![self.counted_loop(inner)]),
            13 => self.while_loop(inner),
            _ => None,
        };
        written.or_else(|| self.assignment(None).map(|statement| vec![statement])).unwrap_or_default()
    }

    /// A name for a local variable or an argument, which at times hides another.
    fn local_name(&mut self) -> Word {
        let constants = self.repertoire.has(Construct::HiddenConstant);
        let hidden = self
            .name(|it| it.access >= Access::Contents || constants && it.access == Access::Constant)
            .filter(|_| self.wants(Construct::Shadowing, 6));
        hidden.map_or_else(|| self.fresh("t"), |it| it.name.as_str().into())
    }

    fn local(&mut self, kind: &Type) -> Statement {
        let (value, word) = (self.value(kind), self.local_name());
        self.visible.push(Visible { name: word.name.clone(), kind: kind.clone(), access: Access::Write });
        Statement::Local { word, kind: kind.clone(), value }
    }

    fn local_with_use(&mut self) -> Option<Vec<Statement>> {
        let kind = self.any_type();
        let target = self.name(|it| it.kind == kind && it.access == Access::Write)?;
        let local = self.local(&kind);
        Some(vec![local, Statement::Assign { place: Term::name(&target.name), value: self.value(&kind) }])
    }

    /// A term to store. A collection is mostly copied, since the manual does not say whether it would be shared.
    fn value(&mut self, kind: &Type) -> Term {
        let depth = self.dice.below(3);
        match (kind, self.term(kind, depth)) {
            (Type::Many(collection, _), term)
                if *collection != Collection::List && term.word().is_some() && !self.dice.one_in(4) =>
            {
                on(*collection, "copy", vec![term])
            }
            (_, term) => term,
        }
    }

    /// With an `ingredient`, an int whose new value depends on it and on its old one.
    fn assignment(&mut self, ingredient: Option<Term>) -> Option<Statement> {
        let target = self.name(|it| it.access == Access::Write && (ingredient.is_none() || it.kind == Type::Int))?;
        let place = Term::name(&target.name);
        let value = match ingredient {
            Some(ingredient) => {
                self.small(2, 3).join(Operator::Multiply, place.clone()).join(Operator::Add, ingredient)
            }
            None if target.kind.is_numeric() && self.dice.one_in(3) => {
                self.value(&target.kind).join(Operator::Subtract, place.clone())
            }
            None => self.value(&target.kind),
        };
        Some(Statement::Assign { place, value })
    }

    fn change_contents(&mut self) -> Option<Statement> {
        let effects = self.effects;
        let target = self.name(|it| effects && it.access >= Access::Contents && is_changeable(&it.kind))?;
        Some(self.change(Term::name(&target.name), &target.kind))
    }

    /// Shows the order of a stack or a queue within one update.
    fn fill_and_take(&mut self) -> Option<Vec<Statement>> {
        let effects = self.effects;
        let holder = self.name(|it| {
            effects
                && it.access >= Access::Contents
                && matches!(it.kind, Type::Many(Collection::Stack | Collection::Queue, _))
        })?;
        let Type::Many(collection, element) = &holder.kind else { return None };
        let target = self.name(|it| it.access == Access::Write && it.kind == **element)?;
        let call = |verb, value: Option<Term>| {
            on(*collection, verb, value.into_iter().chain([Term::name(&holder.name)]).collect())
        };
        let mut calls =
            vec![call("clear", None), call("push", Some(self.value(element))), call("push", Some(self.value(element)))];
        calls.drain(..self.dice.below(2));
        let take = |verb| Statement::Assign { place: Term::name(&target.name), value: call(verb, None) };
        let taken = if self.dice.coin() {
            vec![take("pop")]
        } else {
            vec![take("top"), Statement::Evaluate(call("pop", None))]
        };
        Some(calls.into_iter().map(Statement::Evaluate).chain(taken).collect())
    }

    pub(super) fn change(&mut self, place: Term, kind: &Type) -> Statement {
        match kind {
            Type::Many(Collection::Array(length), element) => {
                let place = place.index(self.position(*length, 1));
                if self.dice.one_in(3) {
                    Statement::Assign { place, value: self.value(element) }
                } else {
                    self.change(place, element)
                }
            }
            Type::Many(collection @ (Collection::Stack | Collection::Queue), element) => {
                Statement::Evaluate(match self.dice.below(10) {
                    0 => on(*collection, "clear", vec![place]),
                    1 | 2 => on(*collection, "pop", vec![place]),
                    _ => on(*collection, "push", vec![self.value(element), place]),
                })
            }
            _ => Statement::Assign { place, value: self.value(kind) },
        }
    }

    fn discarded_call(&mut self) -> Option<Vec<Statement>> {
        let function = self.dice.pick(&self.program.functions).filter(|_| self.effects)?.clone();
        Some(vec![Statement::Evaluate(self.call(&function, 1))])
    }

    fn conditional(&mut self, depth: usize) -> Statement {
        let size = self.dice.below(3);
        let (condition, then) = (self.term(&Type::Bool, size), self.block(depth));
        Statement::If { condition, then, otherwise: if self.dice.one_in(3) { Vec::new() } else { self.block(depth) } }
    }

    /// The body of a loop, whose result depends on the order and the number of its rounds.
    fn rounds(&mut self, index: &Word, depth: usize) -> Vec<Statement> {
        self.at(self.site, self.effects, |it| {
            it.visible.push(Visible { name: index.name.clone(), kind: Type::Int, access: Access::Read });
            let mut body: Vec<_> = it.assignment(Some(index.into())).into_iter().collect();
            if it.dice.coin() {
                body.extend(it.statements(depth));
            }
            body
        })
    }

    fn counted_loop(&mut self, depth: usize) -> Statement {
        let low = if self.dice.one_in(4) { self.term(&Type::Int, 1) } else { self.small(-1, 2) };
        let high = if self.dice.one_in(4) { self.term(&Type::Int, 0) } else { self.small(0, 3) };
        let (word, down) = (self.local_name(), self.dice.one_in(3));
        let (from, to) = if down { (high, low) } else { (low, high) };
        Statement::For { body: self.rounds(&word, depth), word, from, to, down }
    }

    fn while_loop(&mut self, depth: usize) -> Option<Vec<Statement>> {
        let word = self.fresh("t");
        let count = || Term::from(&word);
        let mut condition = count().join(Operator::Compare(Comparison::Less), self.small(0, 3));
        if self.dice.one_in(4) {
            condition = condition.join(Operator::And, self.term(&Type::Bool, 1));
        }
        let mut body = self.rounds(&word, depth);
        body.insert(0, Statement::Assign { place: count(), value: count().join(Operator::Add, Term::integer(1)) });
        Some(vec![
            Statement::Local { word, kind: Type::Int, value: Term::integer(0) },
            Statement::While { condition, body },
        ])
    }

    /// Mostly one that can matter: to the result, or to the caller.
    fn argument_type(&mut self, returns: &Type, effects: bool) -> Type {
        let mutable = self.palette.iter().filter(|kind| effects && is_changeable(kind));
        let telling: Vec<Type> = mutable.chain([returns]).filter(|kind| **kind != Type::Void).cloned().collect();
        self.pick(&telling).filter(|_| self.dice.coin()).unwrap_or_else(|| self.any_type())
    }

    /// A function that is not yet part of the program.
    pub(super) fn function(&mut self) -> Function {
        let effects = self.wants(Construct::EffectfulFunction, 2);
        let returns = if effects && self.dice.coin() { Type::Void } else { self.any_type() };
        let outer = self.visible.clone();
        self.visible.iter_mut().filter(|_| !effects).for_each(|global| global.access = global.access.min(Access::Read));
        let function = self.at(Site::Function, effects, |it| {
            let mut arguments = Vec::new();
            for _ in 0..it.dice.below(4) {
                let (word, kind) = (it.local_name(), it.argument_type(&returns, effects));
                let access = if kind.is_mutable() && effects { Access::Contents } else { Access::Read };
                it.visible.push(Visible { name: word.name.clone(), kind: kind.clone(), access });
                arguments.push((word, kind));
            }
            let mut body = Vec::new();
            if returns != Type::Void && it.wants(Construct::Local, 2) {
                body.push(it.local(&returns));
            }
            // Passing by reference shows only if the function changes what it is passed.
            for (word, kind) in arguments.iter().filter(|(_, kind)| effects && is_changeable(kind)) {
                if it.dice.coin() {
                    body.push(it.change(word.into(), kind));
                }
            }
            for _ in 0..it.dice.below(3) + usize::from(effects) {
                body.extend(it.statements(2));
            }
            let result = (returns != Type::Void).then(|| it.value(&returns));
            Function { word: it.fresh("f"), arguments, returns, body, result }
        });
        self.visible = outer;
        function
    }
}
