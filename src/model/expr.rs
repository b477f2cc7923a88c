//! Discrete expressions and state predicates.

use std::fmt;

use crate::constraint::{Comparison, Name, Rational};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Number(Rational),
}

impl Value {
    pub fn truth(&self) -> Option<bool> {
        match self {
            Self::Bool(truth) => Some(*truth),
            Self::Number(_) => None,
        }
    }

    pub fn number(&self) -> Option<&Rational> {
        match self {
            Self::Bool(_) => None,
            Self::Number(number) => Some(number),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Or,
    And,
    Compare(Comparison),
    Differs,
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Or => "|",
            Self::And => "&",
            Self::Compare(comparison) => comparison.symbol(),
            Self::Differs => "<>",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
        }
    }

    /// Higher binds tighter.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Compare(_) | Self::Differs => 3,
            Self::Add | Self::Subtract => 4,
            Self::Multiply | Self::Divide => 5,
        }
    }

    /// `None` where the sorts clash, or where integer and rational division would differ.
    pub(super) fn apply(self, left: &Value, right: &Value) -> Option<Value> {
        let numbers = left.number().zip(right.number());
        Some(match self {
            Self::Or => Value::Bool(left.truth()? | right.truth()?),
            Self::And => Value::Bool(left.truth()? & right.truth()?),
            Self::Compare(comparison) => Value::Bool(comparison.accepts(left.cmp(right))),
            Self::Differs => Value::Bool(left != right),
            Self::Add => Value::Number(numbers.map(|(a, b)| a + b)?),
            Self::Subtract => Value::Number(numbers.map(|(a, b)| a - b)?),
            Self::Multiply => Value::Number(numbers.map(|(a, b)| a * b)?),
            Self::Divide => Value::Number(numbers.and_then(|(a, b)| a.checked_div(b)).filter(Rational::is_integer)?),
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    /// Some automaton is in an accepting location. In properties only.
    Accepting,
    /// In properties only.
    At {
        automaton: Name,
        location: Name,
    },
    Literal(Value),
    Variable(Name),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

impl Expr {
    pub const TRUE: Self = Self::Literal(Value::Bool(true));
    pub const FALSE: Self = Self::Literal(Value::Bool(false));

    pub fn integer(value: i64) -> Self {
        Self::Literal(Value::Number(value.into()))
    }

    #[must_use]
    pub fn join(self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, Box::new(self), Box::new(right))
    }

    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            Self::Literal(Value::Bool(truth)) => Self::Literal(Value::Bool(!truth)),
            other => Self::Not(Box::new(other)),
        }
    }

    /// The expression and all its parts.
    pub fn nodes(&self) -> Vec<&Self> {
        let mut nodes = vec![self];
        match self {
            Self::Not(inner) => nodes.extend(inner.nodes()),
            Self::Binary(_, left, right) => nodes.extend(left.nodes().into_iter().chain(right.nodes())),
            _ => {}
        }
        nodes
    }

    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.nodes().into_iter().filter_map(|node| if let Self::Variable(name) = node { Some(name) } else { None })
    }

    /// `state` gives the value of each variable and location test.
    pub fn evaluate(&self, state: &impl Fn(&Self) -> Option<Value>) -> Option<Value> {
        self.evaluate_within(|_| true, state)
    }

    /// `None` also if a value on the way does not fit.
    pub fn evaluate_within(&self, fits: fn(&Value) -> bool, state: &impl Fn(&Self) -> Option<Value>) -> Option<Value> {
        let value_of = |part: &Self| part.evaluate_within(fits, state);
        let value = match self {
            Self::Literal(value) => Some(value.clone()),
            Self::Not(inner) => Some(Value::Bool(!value_of(inner)?.truth()?)),
            Self::Binary(operator, left, right) => operator.apply(&value_of(left)?, &value_of(right)?),
            leaf => state(leaf),
        };
        value.filter(fits)
    }

    /// Replaces the leaves for which `replacement` gives an expression, and folds what becomes constant.
    #[must_use]
    pub fn substitute(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        let (operator, left, right) = match self {
            Self::Not(inner) => return inner.substitute(replacement).negated(),
            Self::Binary(operator, left, right) => {
                (*operator, left.substitute(replacement), right.substitute(replacement))
            }
            leaf => return replacement(leaf).unwrap_or_else(|| leaf.clone()),
        };
        match (operator, left, right) {
            (Operator::And | Operator::Or, Self::Literal(Value::Bool(truth)), other)
            | (Operator::And | Operator::Or, other, Self::Literal(Value::Bool(truth))) => {
                if truth == (operator == Operator::And) { other } else { Self::Literal(Value::Bool(truth)) }
            }
            (_, left, right) => {
                let joined = left.join(operator, right);
                joined.evaluate(&|_| None).map_or(joined, Self::Literal)
            }
        }
    }

    /// The text, in parentheses unless it binds at least as tightly as `context`.
    pub(super) fn operand(&self, context: u8) -> String {
        let loose = match self {
            Self::Binary(operator, ..) => operator.precedence() < context,
            // In a property, `not` would take in a comparison that follows it.
            Self::Not(_) => context > Operator::Differs.precedence(),
            Self::Literal(Value::Number(number)) => context > 4 && (number.is_negative() || !number.is_integer()),
            _ => false,
        };
        if loose { format!("({self})") } else { self.to_string() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(true) => f.write_str("True"),
            Self::Bool(false) => f.write_str("False"),
            // A sign is no part of a literal, and the least int has no positive counterpart.
            Self::Number(number) if *number == i64::from(i32::MIN).into() => write!(f, "(-{} - 1)", i32::MAX),
            Self::Number(number) => number.fmt(f),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Accepting => f.write_str("accepting"),
            Self::At { automaton, location } => write!(f, "loc[{automaton}] = {location}"),
            Self::Literal(value) => value.fmt(f),
            Self::Variable(name) => name.fmt(f),
            Self::Not(inner) => write!(f, "not({inner})"),
            Self::Binary(operator, left, right) => {
                let level = operator.precedence();
                // Comparisons do not associate.
                let left_level = if level == Operator::Differs.precedence() { level + 1 } else { level };
                write!(f, "{} {} {}", left.operand(left_level), operator.symbol(), right.operand(level + 1))
            }
        }
    }
}
