//! The rules for statements and functions.

use super::{Checker, Effect, Local, Site};
use crate::language::{
    Collection, Construct, Function, Global, Head, Mistake, Read, Rule, Statement, Term, Type, Word,
};
use crate::limits::CONJUNCTS;

/// A call takes as much of the stack as this many terms.
const CALL_DEPTH: usize = 3;

impl Checker<'_> {
    /// A block is a scope.
    pub fn block(&mut self, block: &[Statement]) -> Read<()> {
        let outer = self.locals.len();
        self.depth += 1;
        let result = block.iter().try_for_each(|statement| self.statement(statement));
        self.depth -= 1;
        self.locals.truncate(outer);
        result
    }

    /// Brings a local variable or an argument into scope.
    pub fn bind(&mut self, word: &Word, kind: &Type, is_argument: bool) -> Read<()> {
        if *kind.core() == Type::Void {
            return word.span.breaks(Rule::Void, "only a function can be void");
        }
        if self.locals.len() == CONJUNCTS {
            return word.span.mistake(format!("more local variables than the limit of {CONJUNCTS}"));
        }
        self.survey_type(kind);
        self.note(
            Construct::Shadowing,
            self.local(&word.name).is_some() || self.world.globals.contains_key(&word.name),
        );
        self.note(Construct::HiddenConstant, matches!(self.world.globals.get(&word.name), Some(Global::Constant(..))));
        self.locals.push(Local { name: word.name.clone(), kind: kind.clone(), is_argument });
        Ok(())
    }

    pub fn statement(&mut self, statement: &Statement) -> Read<()> {
        self.survey_statement(statement);
        let wider: &[Rule] = if self.site == Site::Function { &[Rule::ContinuousValue] } else { &[] };
        let in_function = |mistake: Mistake| mistake.narrowed(wider, Rule::ContinuousInFunction);
        match statement {
            Statement::Local { word, kind, value } => {
                if *kind.core() != Type::Void {
                    self.expect(value, kind)?;
                }
                self.bind(word, kind, false)
            }
            Statement::Assign { place, value } => self.assign(place, value),
            Statement::Evaluate(term) => self.term(term).map(drop).map_err(in_function),
            Statement::For { word, from, to, body, .. } => {
                self.expect(from, &Type::Int)?;
                self.expect(to, &Type::Int)?;
                self.bind(word, &Type::Int, false)?;
                let result = self.block(body);
                self.locals.pop();
                result
            }
            Statement::While { condition, .. } | Statement::If { condition, .. } => {
                self.expect(condition, &Type::Bool).map_err(in_function)?;
                statement.parts().1.into_iter().try_for_each(|block| self.block(block))
            }
        }
    }

    fn assign(&mut self, place: &Term, value: &Term) -> Read<()> {
        let Some(word) = place.root() else { return place.span.breaks(Rule::Syntax, "expected a variable") };
        let (whole, refusal) = (place.head != Head::Index, format!("`{}` cannot be updated", word.name));
        let effect = match self.local(&word.name) {
            Some(local) if whole && local.is_argument => return word.span.breaks(Rule::AssignedArgument, refusal),
            Some(_) if whole => Effect::None,
            Some(_) => self.change_of(&word.name),
            None => match self.world.global(&word, Rule::UndeclaredTarget)? {
                Global::Constant(..) => return word.span.breaks(Rule::AssignedConstant, refusal),
                Global::Parameter => return word.span.breaks(Rule::AssignedParameter, refusal),
                Global::Clock if whole => {
                    self.survey_clock_update(value);
                    return self.affect(Effect::Outer, place.span).and_then(|()| self.linear(value));
                }
                Global::Clock | Global::Variable(..) => Effect::Outer,
            },
        };
        self.affect(effect, place.span)?;
        let kind = self.place(place)?;
        self.expect(value, &kind).map(drop)
    }

    fn place(&mut self, place: &Term) -> Read<Type> {
        let (Head::Index, [array, index]) = place.view() else { return self.term(place) };
        let Type::Many(Collection::Array(_), element) = self.place(array)? else {
            return array.span.breaks(Rule::Type, "only an array has elements that can be updated");
        };
        self.note(Construct::IndexedUpdate, true);
        self.expect(index, &Type::Int).map(|_| *element)
    }

    /// Checks a function the first time that it is met, and gives its effect.
    pub(super) fn function(&mut self, function: &Function) -> Read<Effect> {
        let Word { name, span } = &function.word;
        match self.effects.get(name) {
            Some(Some(effect)) => return Ok(*effect),
            Some(None) => return span.breaks(Rule::Recursion, format!("`{name}` calls itself")),
            None => self.effects.insert(name.clone(), None),
        };
        let outer = (self.site, self.effect, std::mem::take(&mut self.locals));
        (self.site, self.effect) = (Site::Function, Effect::None);
        self.depth += CALL_DEPTH;
        let result = self.body(function).map(|()| self.effect);
        self.depth -= CALL_DEPTH;
        (self.site, self.effect, self.locals) = outer;
        let effect = result?;
        self.note(Construct::Function, true);
        self.note(Construct::EffectfulFunction, effect != Effect::None);
        self.effects.insert(name.clone(), Some(effect));
        Ok(effect)
    }

    /// Whether a function is valid, and may be called in a guard.
    pub fn is_pure(&mut self, function: &Function) -> Read<bool> {
        self.function(function).map(|effect| effect == Effect::None)
    }

    fn body(&mut self, Function { word, arguments, returns, body, result }: &Function) -> Read<()> {
        for (argument, kind) in arguments {
            if self.local(&argument.name).is_some() {
                return argument
                    .span
                    .breaks(Rule::DefinedTwice, format!("two arguments are called `{}`", argument.name));
            }
            self.note(Construct::Reference, kind.is_mutable());
            self.bind(argument, kind, true)?;
        }
        self.survey_type(returns);
        body.iter().try_for_each(|statement| self.statement(statement))?;
        match result {
            Some(result) => self.expect(result, returns).map(drop),
            None if *returns == Type::Void => Ok(()),
            None => word.span.breaks(Rule::Type, format!("`{}` must return a value", word.name)),
        }
    }
}
