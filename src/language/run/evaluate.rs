//! The values of terms.

use super::{Local, Machine, Place, arithmetic, builtin, ill_typed};
use crate::constraint::{Atom, Linear, Name};
use crate::language::{
    Builtin, Collection, Construct, Function, Global, Head, Operator, Read, Rule, Span, Term, Type, Value, Word,
};

impl Machine<'_> {
    pub fn evaluate(&mut self, term: &Term) -> Read<Value> {
        self.spend(1, term.span)?;
        self.depth += 1;
        let value = self.compute(term);
        self.depth -= 1;
        if let (Some(trace), Ok(value)) = (&mut self.trace, &value) {
            trace.entry(term.span).or_insert_with(|| value.clone());
        }
        value
    }

    pub fn truth(&mut self, term: &Term) -> Read<bool> {
        self.evaluate(term)?.truth().map_or_else(|| ill_typed(term.span), Ok)
    }

    pub(super) fn int(&mut self, term: &Term) -> Read<i32> {
        self.evaluate(term)?.int().map_or_else(|| term.span.unspecified("this number as an int"), Ok)
    }

    fn compute(&mut self, term: &Term) -> Read<Value> {
        let span = term.span;
        match term.view() {
            (Head::Whole(number) | Head::Decimal(number), _) => Ok(Value::Rational(number.clone())),
            (Head::Bool(truth), _) => Ok(Value::Bool(*truth)),
            (Head::Bits(bits), _) => Ok(Value::Word(bits.as_slice().into())),
            (Head::Name(name), _) => self.named(&Word { name: name.clone(), span }),
            (Head::Bracket, [inner]) => self.evaluate(inner),
            (Head::Not, [inner]) => Ok(Value::Bool(!self.truth(inner)?)),
            (Head::Negative, [inner]) => {
                arithmetic::apply(Operator::Subtract, &Value::Rational(0.into()), &self.evaluate(inner)?, span)
            }
            (Head::Binary(operator @ (Operator::And | Operator::Or | Operator::Implies)), [left, right]) => {
                self.connective(*operator, left, right)
            }
            (Head::Call(name), arguments) => match (Builtin::named(name.as_str()), self.world.functions.get(name)) {
                (Some(builtin), _) => self.builtin(builtin, arguments, span),
                (_, Some(function)) => {
                    let outer = self.references;
                    let result = self.call(function, arguments, span);
                    self.references = outer;
                    result
                }
                _ => ill_typed(span),
            },
            (head, parts) => match (head, self.operands(parts)?.as_slice()) {
                (Head::Binary(operator), [left, right]) => arithmetic::apply(*operator, left, right, span),
                (Head::Within, [value, low, high]) => {
                    let ordered = |a: &Value, b| a.order(b).is_some_and(|order| order.is_le());
                    Ok(Value::Bool(ordered(low, value) && ordered(value, high)))
                }
                (Head::Index, [collection, index]) => element(collection, index, span).map(|(_, value)| value.clone()),
                (Head::Sequence(collection), elements) => {
                    let value = Value::many(*collection, elements.to_vec());
                    self.spend(value.weight(), span).map(|()| value)
                }
                _ => ill_typed(span),
            },
        }
    }

    fn named(&self, word: &Word) -> Read<Value> {
        let value = match (self.variable(word)?, self.world.globals.get(&word.name)) {
            (Some(place), _) => self.read(&place),
            (None, Some(Global::Constant(_, value))) => Some(value),
            _ => None,
        };
        value.cloned().map_or_else(|| ill_typed(word.span), Ok)
    }

    /// The manual gives operands no order, so none may change what another reads.
    pub(super) fn operands<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term> + Clone) -> Read<Vec<Value>> {
        let before = self.effects;
        let values = terms.clone().into_iter().map(|term| self.evaluate(term)).collect();
        let reads = |term: &&Term| term.any(&|part| matches!(part.head, Head::Name(_) | Head::Call(_)));
        match terms.into_iter().filter(|_| self.effects != before).filter(reads).nth(1) {
            Some(second) => second.span.unspecified("the order of operands with side effects"),
            None => values,
        }
    }

    /// Nor does it say whether a right operand is evaluated when the left one decides.
    fn connective(&mut self, operator: Operator, left: &Term, right: &Term) -> Read<Value> {
        let before = self.effects;
        let first = self.truth(left)?;
        let second = self.evaluate(right);
        if self.effects != before {
            return right.span.unspecified("the order of operands with side effects");
        }
        if second.is_err() && self.fuel > 0 && first == (operator == Operator::Or) {
            self.notes.insert(Construct::Undefined);
            return Ok(Value::Bool(operator != Operator::And));
        }
        arithmetic::apply(operator, &Value::Bool(first), &second?, left.span)
    }

    /// Where the value of a term is held. `None` if it is computed, or constant.
    pub(super) fn place(&mut self, term: &Term) -> Read<Option<Place>> {
        let (Head::Index, [collection, index]) = term.unbracketed().view() else {
            return term.unbracketed().word().map_or(Ok(None), |word| self.variable(&word));
        };
        // The elements of a list cannot be updated.
        let Some(mut place) = self.place(collection)?.filter(|it| !matches!(it.kind, Type::Many(Collection::List, _)))
        else {
            return Ok(None);
        };
        let before = self.effects;
        let index = self.evaluate(index)?;
        if self.effects != before {
            return term.span.unspecified("the order of operands with side effects");
        }
        let Some((held, kind)) = self.read(&place).zip(place.kind.element()) else { return ill_typed(term.span) };
        let (position, kind) = (element(held, &index, term.span)?.0, kind.clone());
        place.path.push(position);
        Ok(Some(Place { kind, ..place }))
    }

    /// An argument that is passed by reference.
    fn borrow(&mut self, term: &Term) -> Read<(Option<Place>, Value)> {
        let place = self.place(term)?;
        let Some(value) = place.as_ref().and_then(|place| self.read(place)).cloned() else {
            let value = self.evaluate(term)?;
            self.share(term, &value);
            return Ok((None, value));
        };
        Ok((place, value))
    }

    /// Notes that a value which another variable may hold too has been given a name.
    pub(super) fn share(&mut self, term: &Term, value: &Value) {
        self.shared |= !is_fresh(term, value);
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Term], span: Span) -> Read<Value> {
        let (mut values, mut place) = (Vec::<Value>::new(), None);
        for (position, argument) in arguments.iter().enumerate() {
            let before = self.effects;
            let value;
            if builtin.mutates() && position + 1 == arguments.len() {
                (place, value) = self.borrow(argument)?;
            } else {
                value = self.evaluate(argument)?;
            }
            if self.effects != before && values.iter().any(Value::is_mutable) {
                return span.unspecified("an argument that changes an earlier one");
            }
            values.push(value);
        }
        if let (Builtin::ShiftLeft | Builtin::ShiftRight, [Value::Word(bits), by]) = (builtin, values.as_slice()) {
            let beyond = by.int().and_then(|by| usize::try_from(by).ok()).is_some_and(|by| by > bits.len());
            self.notes.extend(beyond.then_some(Construct::LongShift));
        }
        if let (Builtin::Pow, [Value::Rational(_), exponent]) = (builtin, values.as_slice()) {
            self.notes.extend((exponent.int() == Some(0)).then_some(Construct::ZeroPower));
        }
        let (result, changed) = builtin::apply(builtin, &values, self.world.rounding, span)?;
        self.spend(result.weight(), span)?;
        match (changed, place) {
            (Some(changed), Some(place)) => self.write(&place, changed, true, span)?,
            (Some(_), None) => return span.unspecified("a change to a collection that no variable holds"),
            (None, _) => {}
        }
        if let (true, [pushed, _], [value, _]) = (builtin.mutates(), arguments, values.as_slice()) {
            self.share(pushed, value);
        }
        Ok(result)
    }

    /// Arguments are evaluated from left to right.
    fn call(&mut self, function: &Function, arguments: &[Term], span: Span) -> Read<Value> {
        let mut bound = Vec::new();
        for ((word, kind), argument) in function.arguments.iter().zip(arguments) {
            let by_reference = kind.is_mutable() && !matches!(kind, Type::Many(Collection::List, _));
            let (borrowed, value) =
                if by_reference { self.borrow(argument)? } else { (None, self.evaluate(argument)?) };
            // From now on, since a later argument may replace the variable too.
            self.references += usize::from(borrowed.is_some());
            self.shared |= !by_reference && !is_fresh(argument, &value);
            let Some(value) = value.stored_as(kind) else { return argument.span.unspecified("this number as an int") };
            bound.push(Local { name: word.name.clone(), kind: kind.clone(), value, borrowed });
        }
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        self.locals.append(&mut bound);
        let result = function.body.iter().try_for_each(|statement| self.statement(statement));
        let result = result.and_then(|()| function.result.as_ref().map_or(Ok(Value::Void), |it| self.evaluate(it)));
        self.locals.truncate(std::mem::replace(&mut self.frame, outer));
        result?.stored_as(&function.returns).map_or_else(|| span.unspecified("this number as an int"), Ok)
    }

    /// A comparison of clocks and parameters, with the discrete variables replaced by their values.
    pub fn atom(&mut self, term: &Term) -> Read<Atom> {
        let (Head::Binary(Operator::Compare(comparison)), [left, right]) = term.view() else {
            return ill_typed(term.span);
        };
        Ok(Atom::new(self.linear(left)?, *comparison, self.linear(right)?))
    }

    pub fn linear(&mut self, term: &Term) -> Read<Linear> {
        if !term.mentions(&|name: &Name| self.is_continuous(name)) {
            return self.evaluate(term)?.number().map(Linear::from).map_or_else(|| ill_typed(term.span), Ok);
        }
        let parts = term.parts.iter().map(|part| self.linear(part)).collect::<Read<Vec<_>>>()?;
        let linear = match (&term.head, parts.as_slice()) {
            (Head::Name(name), _) => Some(name.into()),
            (Head::Bracket, [inner]) => Some(inner.clone()),
            (Head::Negative, [inner]) => Some(inner.negated()),
            (Head::Binary(Operator::Divide), [_, divisor]) if *divisor == Linear::default() => {
                return term.span.breaks(Rule::DivisionByZero, "this divides by zero");
            }
            (Head::Binary(operator), [left, right]) => combine(*operator, left, right),
            _ => None,
        };
        let Some(linear) = linear else { return term.span.mistake("expected a linear term") };
        for number in linear.terms().iter().map(|(_, coefficient)| coefficient).chain([linear.constant()]) {
            arithmetic::bounded(number.clone(), term.span)?;
        }
        Ok(linear)
    }
}

/// `None` if the result is not linear.
pub fn combine(operator: Operator, left: &Linear, right: &Linear) -> Option<Linear> {
    match operator {
        Operator::Add => Some(left.clone().plus(right)),
        Operator::Subtract => Some(left.clone().minus(right)),
        Operator::Multiply | Operator::Beside => left
            .as_constant()
            .map(|factor| right.times(factor))
            .or(right.as_constant().map(|factor| left.times(factor))),
        Operator::Divide => {
            right.as_constant().filter(|it| !it.is_zero()).map(|divisor| left.times(&divisor.inverse()))
        }
        _ => None,
    }
}

fn element<'v>(collection: &'v Value, index: &Value, span: Span) -> Read<(usize, &'v Value)> {
    let position = index.int().and_then(|index| usize::try_from(index).ok());
    let found = position.and_then(|position| Some((position, collection.elements().get(position)?)));
    found.map_or_else(|| span.breaks(Rule::OutOfRange, "this index is out of range"), Ok)
}

/// Whether no variable can hold any changeable part of the term's value.
fn is_fresh(term: &Term, value: &Value) -> bool {
    match term.unbracketed().view() {
        _ if !value.is_mutable() => true,
        (Head::Sequence(_), parts) => parts.iter().zip(value.elements()).all(|(part, value)| is_fresh(part, value)),
        (Head::Call(name), _) if Builtin::named(name.as_str()).is_some() => {
            let copies = ["_copy", "_append"].iter().any(|end| name.as_str().ends_with(end));
            name.as_str().ends_with("_pop") || copies && !value.elements().iter().any(Value::is_mutable)
        }
        _ => false,
    }
}
