//! What a name can be declared as.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Collection {
    Array(usize),
    List,
    Stack,
    Queue,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Bool,
    Int,
    Rational,
    /// A whole literal, which is an int or a rational as its context says.
    Number,
    /// The element of an empty literal.
    Any,
    /// A binary word of this length.
    Word(usize),
    Many(Collection, Box<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Clock,
    Parameter,
    /// The keyword `constant`: a rational.
    Constant,
    /// Only in templates and syntactic arrays.
    Action,
    Discrete(Type),
}

impl Type {
    pub fn many(collection: Collection, element: Self) -> Self {
        Self::Many(collection, Box::new(element))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Int | Self::Rational | Self::Number)
    }

    pub fn element(&self) -> Option<&Self> {
        if let Self::Many(_, element) = self { Some(element) } else { None }
    }

    /// The type beneath all collections.
    pub fn core(&self) -> &Self {
        self.element().map_or(self, Self::core)
    }

    /// How many collections lie round its core.
    pub fn levels(&self) -> usize {
        self.element().map_or(0, |element| 1 + element.levels())
    }

    /// Whether some part of such a value can be changed in place.
    pub fn is_mutable(&self) -> bool {
        matches!(self, Self::Many(collection, element) if *collection != Collection::List || element.is_mutable())
    }

    /// The type that has the values of both, if there is one.
    pub fn unify(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Any, known) | (known, Self::Any) => Some(known.clone()),
            (Self::Number, known) | (known, Self::Number) => known.is_numeric().then(|| known.clone()),
            (Self::Many(own, left), Self::Many(theirs, right)) if own == theirs => {
                Some(Self::many(*own, left.unify(right)?))
            }
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// How many scalars its default value holds.
    pub fn weight(&self) -> usize {
        match self {
            Self::Word(length) => *length,
            Self::Many(Collection::Array(length), element) => length.saturating_mul(element.weight().max(1)),
            _ => 1,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Bool => f.write_str("bool"),
            Self::Int => f.write_str("int"),
            Self::Rational => f.write_str("rational"),
            Self::Number => f.write_str("number"),
            Self::Any => f.write_str("any"),
            Self::Word(length) => write!(f, "binary({length})"),
            Self::Many(Collection::Array(length), element) => write!(f, "{element} array({length})"),
            Self::Many(Collection::List, element) => write!(f, "{element} list"),
            Self::Many(Collection::Stack, element) => write!(f, "{element} stack"),
            Self::Many(Collection::Queue, element) => write!(f, "{element} queue"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_takes_the_type_of_its_context_and_nothing_else_converts() {
        let list = |element| Type::many(Collection::List, element);
        assert_eq!(list(Type::Number).unify(&list(Type::Int)), Some(list(Type::Int)));
        assert_eq!(list(Type::Any).unify(&list(Type::Bool)), Some(list(Type::Bool)));
        assert_eq!(Type::Int.unify(&Type::Rational), None);
        assert_eq!(Type::Number.unify(&Type::Bool), None);
        assert_eq!(Type::Word(2).unify(&Type::Word(3)), None);
    }
}
