//! What names mean, and so what terms mean.

use std::collections::BTreeMap;

use super::cursor::Word;
use super::term::{Shape, Term};
use super::{Read, Span};
use crate::constraint::{Atom, Linear, Name, Rational};
use crate::limits;
use crate::model::{Expr, Guard, Model, Operator, Sort, Value};
use crate::text::unknown;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Clock,
    Parameter,
    Variable(Sort),
    Constant(Sort, Value),
}

#[derive(Default)]
pub struct Scope<'a> {
    pub names: BTreeMap<Name, Meaning>,
    /// Set when reading a property, which may test the model's locations.
    model: Option<&'a Model>,
}

/// Fails unless `word` is one of `valid`.
pub fn require<'a>(kind: &str, word: &Word, valid: impl Iterator<Item = &'a Name> + Clone) -> Read<Name> {
    if valid.clone().any(|name| *name == word.name) {
        Ok(word.name.clone())
    } else {
        word.span.mistake(unknown(kind, word.name.as_str(), valid.map(Name::as_str)))
    }
}

impl<'a> Scope<'a> {
    pub fn of(model: &'a Model) -> Self {
        let mut names = BTreeMap::new();
        names.extend(model.clocks.iter().map(|name| (name.clone(), Meaning::Clock)));
        names.extend(model.parameters.iter().map(|name| (name.clone(), Meaning::Parameter)));
        names.extend(model.variables.iter().map(|variable| (variable.name.clone(), Meaning::Variable(variable.sort))));
        names.extend(
            model
                .constants
                .iter()
                .map(|constant| (constant.name.clone(), Meaning::Constant(constant.sort, constant.value.clone()))),
        );
        Self { names, model: Some(model) }
    }

    pub fn meaning(&self, name: &Name, span: &Span) -> Read<&Meaning> {
        self.names
            .get(name)
            .map_or_else(|| span.mistake(unknown("name", name.as_str(), self.names.keys().map(Name::as_str))), Ok)
    }

    pub fn is_continuous(&self, term: &Term) -> bool {
        term.mentions(&|name| matches!(self.names.get(name), Some(Meaning::Clock | Meaning::Parameter)))
    }

    pub fn guard(&self, terms: &[Term]) -> Read<Guard> {
        let mut guard = Guard::default();
        for term in terms.iter().flat_map(Term::conjuncts) {
            if guard.conjuncts() == limits::CONJUNCTS {
                return term.span.mistake(format!("more conjuncts than the limit of {}", limits::CONJUNCTS));
            } else if self.is_continuous(term) {
                let atom = self.atom(term)?;
                let is_variable = |name| matches!(self.names.get(name), Some(Meaning::Variable(_)));
                // Printed again, it would be a condition on discrete variables, whose arithmetic is another.
                if atom.names().next().is_some() && atom.names().all(is_variable) {
                    return term.span.unsupported("a clock or parameter that cancels out beside discrete variables");
                }
                guard.atoms.push(atom);
            } else {
                guard.conditions.push(self.typed(term, Sort::Bool)?);
            }
        }
        Ok(guard)
    }

    pub fn atom(&self, term: &Term) -> Read<Atom> {
        match &term.shape {
            Shape::Binary(Operator::Compare(comparison), left, right) => {
                Ok(Atom::new(self.linear(left)?, *comparison, self.linear(right)?))
            }
            _ => {
                term.span.mistake("clocks and parameters may only be compared with <, <=, =, >= or >, and joined by &")
            }
        }
    }

    pub fn linear(&self, term: &Term) -> Read<Linear> {
        let linear = match &term.shape {
            Shape::Literal(Value::Number(number)) => Some(number.clone().into()),
            Shape::Name(name) => match self.meaning(name, &term.span)? {
                Meaning::Constant(_, value) => value.number().cloned().map(Linear::from),
                Meaning::Variable(Sort::Bool) => None,
                _ => Some(name.into()),
            },
            Shape::Binary(operator, left, right) => match (operator, self.linear(left)?, self.linear(right)?) {
                (Operator::Add, left, right) => Some(left.plus(&right)),
                (Operator::Subtract, left, right) => Some(left.minus(&right)),
                (Operator::Multiply, left, right) => left
                    .as_constant()
                    .map(|factor| right.times(factor))
                    .or(right.as_constant().map(|factor| left.times(factor))),
                (Operator::Divide, left, right) => right
                    .as_constant()
                    .filter(|divisor| !divisor.is_zero())
                    .map(|divisor| left.times(&divisor.inverse())),
                _ => None,
            },
            _ => None,
        };
        let Some(linear) = linear else { return term.span.mistake("expected a linear term") };
        linear
            .terms()
            .iter()
            .map(|(_, coefficient)| coefficient)
            .chain([linear.constant()])
            .try_for_each(|number| bounded(number, &term.span))?;
        Ok(linear)
    }

    /// A discrete expression of the given sort.
    pub fn typed(&self, term: &Term, sort: Sort) -> Read<Expr> {
        match self.discrete(term, sort == Sort::Int)? {
            (expression, boolean) if boolean == (sort == Sort::Bool) => Ok(expression),
            (_, true) => term.span.mistake("expected a number, found a condition"),
            (_, false) => term.span.mistake("expected a condition, found a number"),
        }
    }

    pub fn value(&self, term: &Term, sort: Sort) -> Read<Value> {
        self.typed(term, sort)?.evaluate(&|_| None).map_or_else(|| term.span.mistake("expected a constant value"), Ok)
    }

    /// The expression, and whether it is Boolean. `integral` says that its numbers are integers.
    fn discrete(&self, term: &Term, integral: bool) -> Read<(Expr, bool)> {
        let literal = |value: &Value| match value.number() {
            Some(number) if integral && !number.is_integer() => term.span.mistake("expected an integer"),
            _ => Ok((Expr::Literal(value.clone()), value.truth().is_some())),
        };
        Ok(match &term.shape {
            Shape::Literal(value) => literal(value)?,
            Shape::Accepting => (Expr::Accepting, true),
            Shape::At(automaton, location) => (self.location_test(automaton, location)?, true),
            Shape::Name(name) => match self.meaning(name, &term.span)? {
                Meaning::Constant(_, value) => literal(value)?,
                Meaning::Variable(sort) => (Expr::Variable(name.clone()), *sort == Sort::Bool),
                Meaning::Clock | Meaning::Parameter => {
                    return term.span.mistake(format!("`{name}` is not a discrete variable"));
                }
            },
            Shape::Not(inner) => (self.typed(inner, Sort::Bool)?.negated(), true),
            Shape::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                (self.typed(left, Sort::Bool)?.join(*operator, self.typed(right, Sort::Bool)?), true)
            }
            Shape::Binary(operator, left, right) => self.calculation(term, *operator, [left, right], integral)?,
        })
    }

    fn calculation(
        &self,
        term: &Term,
        operator: Operator,
        [left, right]: [&Term; 2],
        integral: bool,
    ) -> Read<(Expr, bool)> {
        let compares = matches!(operator, Operator::Compare(_) | Operator::Differs);
        let integral = integral
            || term.mentions(&|name| {
                matches!(self.names.get(name), Some(Meaning::Variable(Sort::Int) | Meaning::Constant(Sort::Int, _)))
            });
        let ((left, left_boolean), (right, right_boolean)) =
            (self.discrete(left, integral)?, self.discrete(right, integral)?);
        if left_boolean != right_boolean || left_boolean && !compares {
            return term.span.mistake("this mixes conditions and numbers");
        }
        let (Expr::Literal(a), Expr::Literal(b)) = (&left, &right) else {
            return Ok((left.join(operator, right), compares));
        };
        let quotient = a.number().zip(b.number()).and_then(|(a, b)| a.checked_div(b)).filter(|_| !integral);
        let Some(value) = operator.apply(a, b).or(quotient.map(Value::Number)) else {
            return term.span.unsupported("division by zero, or integer division with a remainder");
        };
        value.number().map_or(Ok(()), |number| bounded(number, &term.span))?;
        Ok((Expr::Literal(value), compares))
    }

    fn location_test(&self, automaton: &Word, location: &Word) -> Read<Expr> {
        let Some(model) = self.model else { return automaton.span.mistake("only a property can test a location") };
        let automaton = require("automaton", automaton, model.automata.iter().map(|other| &other.name))?;
        let locations =
            model.automata.iter().filter(|other| other.name == automaton).flat_map(|other| &other.locations);
        let location = require("location", location, locations.map(|other| &other.name))?;
        Ok(Expr::At { automaton, location })
    }
}

/// Constants that multiply one another could otherwise double in length with each line.
fn bounded(number: &Rational, span: &Span) -> Read<()> {
    if number.to_integer().is_some() {
        return Ok(());
    }
    number.to_string().parse::<Rational>().map(drop).or_else(|message| span.mistake(message))
}
