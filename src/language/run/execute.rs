//! What statements do. Updates are strictly sequential.

use super::{Local, Machine, ill_typed};
use crate::language::{Head, Read, Statement, Term, Type, Value, Word};

impl Machine<'_> {
    /// A block is a scope.
    pub fn run(&mut self, block: &[Statement]) -> Read<()> {
        let outer = self.locals.len();
        self.depth += 1;
        let result = block.iter().try_for_each(|statement| self.statement(statement));
        self.depth -= 1;
        self.locals.truncate(outer);
        result
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> Read<()> {
        match statement {
            Statement::Local { word, kind, value: term } => {
                let value = self.evaluate(term)?;
                self.share(term, &value);
                self.bind(word, kind, value)
            }
            Statement::Assign { place, value } => self.assign(place, value),
            Statement::Evaluate(term) => self.evaluate(term).map(drop),
            Statement::For { word, from, to, down, body } => self.count(word, [from, to], *down, body),
            Statement::While { condition, body } => {
                while self.truth(condition)? {
                    self.run(body)?;
                }
                Ok(())
            }
            Statement::If { condition, then, otherwise } => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.run(branch)
            }
        }
    }

    fn bind(&mut self, word: &Word, kind: &Type, value: Value) -> Read<()> {
        let Some(value) = value.stored_as(kind) else { return word.span.unspecified("this number as an int") };
        self.locals.push(Local { name: word.name.clone(), kind: kind.clone(), value, borrowed: None });
        Ok(())
    }

    fn assign(&mut self, target: &Term, term: &Term) -> Read<()> {
        if let Some(clock) = target.word().filter(|word| self.is_continuous(&word.name)) {
            let before = self.effects;
            let value = self.linear(term)?;
            if self.effects != before && !matches!(term.head, Head::Call(_)) {
                return term.span.unspecified("the order of operands with side effects");
            }
            self.effects += 1;
            self.clocks.push((clock.name, value));
            return Ok(());
        }
        let before = self.effects;
        let value = self.evaluate(term)?;
        let Some(place) = self.place(target)? else { return ill_typed(target.span) };
        let indexed = target.head == Head::Index;
        if indexed && self.effects != before {
            return target.span.unspecified("whether an index or the value is evaluated first");
        }
        // An argument may still refer to the collection that this replaces.
        if value.is_mutable() && self.references > 0 {
            return target.span.unspecified("what an argument refers to once its variable is replaced");
        }
        self.write(&place, value.clone(), indexed, target.span)?;
        self.share(term, &value);
        Ok(())
    }

    fn count(&mut self, word: &Word, [from, to]: [&Term; 2], down: bool, body: &[Statement]) -> Read<()> {
        let before = self.effects;
        let (first, last) = (self.int(from)?, self.int(to)?);
        if self.effects != before {
            return to.span.unspecified("a bound with side effects");
        }
        let (mut index, step) = (i64::from(first), if down { -1 } else { 1 });
        while (i64::from(last) - index) * step >= 0 {
            self.spend(1, word.span)?;
            let value = Value::Rational(index.into());
            self.bind(word, &Type::Int, value.clone())?;
            let result = self.run(body);
            let kept = self.locals.pop().is_some_and(|local| local.value.equals(&value));
            result?;
            if !kept || self.int(to)? != last {
                return word.span.unspecified("a loop that changes its index or its bound");
            }
            index += step;
        }
        Ok(())
    }
}
