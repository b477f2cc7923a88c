//! What discrete variables hold.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Collection, Head, Term, Type};
use crate::constraint::Rational;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Void,
    Bool(bool),
    Int(i32),
    /// Also a whole literal, until it meets an int.
    Rational(Rational),
    /// The leftmost bit comes first.
    Word(Arc<[bool]>),
    /// The top of a stack or a queue comes first.
    Many(Collection, Arc<Vec<Value>>),
}

impl Value {
    pub fn many(collection: Collection, elements: Vec<Self>) -> Self {
        let collection =
            if let Collection::Array(_) = collection { Collection::Array(elements.len()) } else { collection };
        Self::Many(collection, Arc::new(elements))
    }

    /// What a variable holds if `init` does not say.
    pub fn default_of(kind: &Type) -> Self {
        match kind {
            Type::Void | Type::Any => Self::Void,
            Type::Bool => Self::Bool(false),
            Type::Int => Self::Int(0),
            Type::Rational | Type::Number => Self::Rational(Rational::ZERO),
            Type::Word(length) => Self::Word(vec![false; *length].into()),
            Type::Many(array @ Collection::Array(length), element) => {
                Self::many(*array, vec![Self::default_of(element); *length])
            }
            Type::Many(collection, _) => Self::many(*collection, Vec::new()),
        }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Self::Bool(truth) = self { Some(*truth) } else { None }
    }

    pub fn number(&self) -> Option<Rational> {
        match self {
            Self::Int(int) => Some(i64::from(*int).into()),
            Self::Rational(number) => Some(number.clone()),
            _ => None,
        }
    }

    pub fn int(&self) -> Option<i32> {
        match self {
            Self::Int(int) => Some(*int),
            Self::Rational(number) => number.to_integer()?.try_into().ok(),
            _ => None,
        }
    }

    pub fn elements(&self) -> &[Self] {
        if let Self::Many(_, elements) = self { elements } else { &[] }
    }

    /// Whether some part of it can be changed in place.
    pub fn is_mutable(&self) -> bool {
        matches!(self, Self::Many(collection, elements) if *collection != Collection::List || elements.iter().any(Self::is_mutable))
    }

    pub fn has_empty_collection(&self) -> bool {
        matches!(self, Self::Many(_, elements) if elements.is_empty() || elements.iter().any(Self::has_empty_collection))
    }

    /// Whether it holds a queue whose order matters.
    pub fn has_ordered_queue(&self) -> bool {
        let elements = self.elements();
        matches!(self, Self::Many(Collection::Queue, _)) && elements.iter().ne(elements.iter().rev())
            || elements.iter().any(Self::has_ordered_queue)
    }

    /// How many scalars and collections it holds.
    pub fn weight(&self) -> usize {
        if let Self::Word(bits) = self {
            1 + bits.len() / 8
        } else {
            1 + self.elements().iter().map(Self::weight).sum::<usize>()
        }
    }

    /// The value as a variable of this type holds it. `None` if a number is no int though it must be.
    pub fn stored_as(self, kind: &Type) -> Option<Self> {
        match (&self, kind) {
            (Self::Rational(_), Type::Int) => self.int().map(Self::Int),
            (Self::Many(collection, elements), Type::Many(_, element)) if *element.core() == Type::Int => {
                let elements = elements.iter().map(|value| value.clone().stored_as(element));
                Some(Self::many(*collection, elements.collect::<Option<_>>()?))
            }
            _ => Some(self),
        }
    }

    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Many(_, own), Self::Many(_, theirs)) => {
                own.len() == theirs.len() && own.iter().zip(theirs.iter()).all(|(left, right)| left.equals(right))
            }
            _ => self.order(other) == Some(Ordering::Equal),
        }
    }

    /// `None` for collections.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Bool(own), Self::Bool(theirs)) => Some(own.cmp(theirs)),
            (Self::Word(own), Self::Word(theirs)) => Some(own.cmp(theirs)),
            _ => Some(self.number()?.cmp(&other.number()?)),
        }
    }

    /// `None` if the value has none: only an empty stack or queue does.
    pub fn literal(&self) -> Option<Term> {
        Some(match self {
            Self::Void => return None,
            Self::Bool(truth) => Head::Bool(*truth).into(),
            Self::Int(_) | Self::Rational(_) => Term::number(&self.number()?),
            Self::Word(bits) => Head::Bits(bits.to_vec()).into(),
            Self::Many(Collection::Stack | Collection::Queue, elements) if !elements.is_empty() => return None,
            Self::Many(collection, elements) => {
                Term::new(Head::Sequence(*collection), elements.iter().map(Self::literal).collect::<Option<_>>()?)
            }
        })
    }
}
