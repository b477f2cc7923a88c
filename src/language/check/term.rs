//! The types of terms. Nothing converts, but a whole literal takes the type of its context.

use super::{Checker, Site};
use crate::constraint::{Comparison, Name};
use crate::language::{
    Builtin, Collection, Construct, Global, Head, Machine, Operator, Read, Rule, Span, Store, Term, Type, Value, Word,
};
use crate::text::unknown;

const DEEPEST: usize = 400;

fn clash<T>(span: Span, wanted: &Type, found: &Type) -> Read<T> {
    let message = match (wanted, found) {
        (Type::Int, Type::Rational) => "expected an integer, found a rational".into(),
        (Type::Bool, _) if found.is_numeric() => "expected a condition, found a number".into(),
        (_, Type::Bool) if wanted.is_numeric() => "expected a number, found a condition".into(),
        _ => format!("expected the type `{wanted}`, found `{found}`"),
    };
    span.breaks(Rule::Type, message)
}

impl Checker<'_> {
    /// A discrete term that fits the type. Gives the more precise of the two.
    pub fn expect(&mut self, term: &Term, wanted: &Type) -> Read<Type> {
        let found = self.term(term)?;
        self.survey_fit(term, &found, wanted);
        wanted.unify(&found).map_or_else(|| clash(term.span, wanted, &found), Ok)
    }

    /// A discrete term.
    pub fn term(&mut self, term: &Term) -> Read<Type> {
        if self.depth > DEEPEST {
            return term.span.mistake(format!("calls are nested deeper than the limit of {DEEPEST}"));
        }
        self.depth += 1;
        let kind = self.infer(term);
        self.depth -= 1;
        self.survey_term(term);
        kind
    }

    fn all(&mut self, terms: &[Term], start: Type) -> Read<Type> {
        terms.iter().try_fold(start, |known, term| match self.expect(term, &known)? {
            Type::Void => term.span.breaks(Rule::Type, "this has no value"),
            kind => Ok(kind),
        })
    }

    fn infer(&mut self, term: &Term) -> Read<Type> {
        Ok(match term.view() {
            (Head::Whole(_), _) => Type::Number,
            (Head::Decimal(_), _) => Type::Rational,
            (Head::Bool(_), _) => Type::Bool,
            (Head::Bits(bits), _) => Type::Word(bits.len()),
            (Head::Name(name), _) => self.named(&Word { name: name.clone(), span: term.span })?,
            (Head::Bracket, [inner]) => self.term(inner)?,
            (Head::Not | Head::Binary(Operator::And | Operator::Or | Operator::Implies), parts) => {
                self.all(parts, Type::Bool)?
            }
            (Head::Binary(operator @ (Operator::Compare(_) | Operator::Differs)), parts) => {
                let ordered = !matches!(operator, Operator::Differs | Operator::Compare(Comparison::Equal));
                let kind = self.all(parts, Type::Any)?;
                self.note(Construct::Undefined, ordered && !kind.is_numeric());
                Type::Bool
            }
            (Head::Binary(Operator::Divide), parts) => self.quotient(term, parts)?,
            (Head::Negative | Head::Binary(_), parts) => self.all(parts, Type::Number)?,
            (Head::Within, parts) => self.all(parts, Type::Number).map(|_| Type::Bool)?,
            (Head::Index, [collection, index]) => {
                let Type::Many(Collection::Array(_) | Collection::List, element) = self.term(collection)? else {
                    return collection.span.breaks(Rule::Type, "only an array or a list has an index");
                };
                self.expect(index, &Type::Int).map(|_| *element)?
            }
            (Head::Sequence(collection), elements) => Type::many(*collection, self.all(elements, Type::Any)?),
            (Head::Call(name), arguments) => self.call(&Word { name: name.clone(), span: term.span }, arguments)?,
            _ => return term.span.breaks(Rule::Syntax, "only a property can test a location, outside any comparison"),
        })
    }

    fn named(&mut self, word: &Word) -> Read<Type> {
        if let Some(local) = self.local(&word.name) {
            return Ok(local.kind.clone());
        }
        let Word { name, span } = word;
        match (self.world.global(word, Rule::UndeclaredName)?, self.site) {
            (Global::Clock | Global::Parameter, _) => {
                span.breaks(Rule::ContinuousValue, format!("`{name}` is not a discrete variable"))
            }
            (Global::Variable(..), Site::Constant) => span.breaks(Rule::NotConstant, "expected a constant value"),
            (Global::Variable(kind, _) | Global::Constant(kind, _), _) => Ok(kind.clone()),
        }
    }

    /// The value of a term that depends on no variable.
    fn fixed(&self, term: &Term) -> Option<Value> {
        let is_constant = |name: &Name| {
            self.local(name).is_none() && matches!(self.world.globals.get(name), Some(Global::Constant(..)))
        };
        let varies = |part: &Term| match &part.head {
            Head::Name(name) => !is_constant(name),
            Head::Call(name) => self.world.functions.contains_key(name),
            _ => false,
        };
        (!term.any(&varies)).then(|| Machine::new(self.world, Store::new()).evaluate(term).ok())?
    }

    /// Literals that do not divide make a rational.
    fn quotient(&mut self, term: &Term, parts: &[Term]) -> Read<Type> {
        let kind = self.all(parts, Type::Number)?;
        if parts.iter().all(Term::is_numeral) && self.fixed(term).is_none() {
            return term.span.breaks(Rule::ConstantDivisionByZero, "this divides by zero");
        }
        let fraction = kind == Type::Number && self.fixed(term).is_some_and(|value| value.int().is_none());
        Ok(if fraction { Type::Rational } else { kind })
    }

    fn call(&mut self, word: &Word, arguments: &[Term]) -> Read<Type> {
        let counted = |arity: usize| match arguments.len() {
            found if found == arity => Ok(()),
            found => word.span.breaks(Rule::Arity, format!("`{}` takes {arity} arguments, not {found}", word.name)),
        };
        if let Some(function) = self.world.functions.get(&word.name) {
            counted(function.arguments.len())?;
            for ((_, kind), argument) in function.arguments.iter().zip(arguments) {
                self.expect(argument, kind)?;
            }
            let effect = self.function(function)?;
            return self.affect(effect, word.span).map(|()| function.returns.clone());
        }
        let Some(builtin) = Builtin::named(word.name.as_str()) else {
            let own = self.world.functions.keys().map(Name::as_str);
            let valid = own.chain(Builtin::ALL.iter().map(|builtin| builtin.name()));
            return word.span.breaks(Rule::UndeclaredFunction, unknown("function", word.name.as_str(), valid));
        };
        counted(builtin.arity())?;
        let kinds = arguments.iter().map(|argument| self.term(argument)).collect::<Read<Vec<_>>>()?;
        let fill = arguments.last().filter(|_| matches!(builtin, Builtin::FillLeft | Builtin::FillRight));
        let fill = fill.and_then(|by| usize::try_from(self.fixed(by)?.int()?).ok());
        let Some(result) = builtin.result(&kinds, fill).filter(|_| !kinds.contains(&Type::Void)) else {
            let kinds: Vec<String> = kinds.iter().map(Type::to_string).collect();
            return word.span.breaks(Rule::Type, format!("`{}` does not take `{}`", word.name, kinds.join("`, `")));
        };
        self.survey_call(builtin, arguments, &kinds);
        if let Some(changed) = arguments.last().filter(|_| builtin.mutates()).and_then(Term::root) {
            self.affect(self.change_of(&changed.name), word.span)?;
        }
        Ok(result)
    }

    /// A conjunct of a guard or an invariant.
    pub fn conjunct(&mut self, term: &Term) -> Read<()> {
        self.survey_outermost(term);
        if !term.mentions(&|name| self.is_continuous(name)) {
            return self.expect(term, &Type::Bool).map(drop);
        }
        self.survey_constraint(term);
        term.conjuncts().into_iter().try_for_each(|conjunct| self.constraint(conjunct))
    }

    pub(super) fn constraint(&mut self, term: &Term) -> Read<()> {
        let rule = match term.view() {
            _ if !term.mentions(&|name| self.is_continuous(name)) => return self.expect(term, &Type::Bool).map(drop),
            (Head::Binary(Operator::Compare(_)), parts) => return parts.iter().try_for_each(|part| self.linear(part)),
            (Head::Binary(Operator::Differs), _) => Rule::ClockInequality,
            (Head::Binary(Operator::Or | Operator::Implies) | Head::Not, _) => Rule::NonConvex,
            _ => Rule::ContinuousValue,
        };
        term.span.breaks(rule, "clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &")
    }

    /// A rational term that is linear in the clocks and parameters.
    pub(super) fn linear(&mut self, term: &Term) -> Read<()> {
        let continuous = |term: &Term| term.mentions(&|name| self.is_continuous(name));
        let is_linear = match term.view() {
            _ if !continuous(term) => return self.expect(term, &Type::Rational).map(drop),
            (Head::Name(_) | Head::Bracket | Head::Negative | Head::Binary(Operator::Add | Operator::Subtract), _) => {
                true
            }
            (Head::Binary(Operator::Multiply | Operator::Beside), parts) => !parts.iter().all(continuous),
            (Head::Binary(Operator::Divide), [_, divisor]) => !continuous(divisor),
            _ => return self.term(term).map(drop),
        };
        if !is_linear {
            return term.span.breaks(Rule::NonLinear, "expected a linear term");
        }
        self.survey_term(term);
        term.parts.iter().try_for_each(|part| self.linear(part))
    }
}
