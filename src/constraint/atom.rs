//! One comparison between linear terms.

use std::cmp::Ordering;
use std::fmt;

use super::{Linear, Name, Point, Rational};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Comparison {
    pub const ALL: [Self; 5] = [Self::Less, Self::AtMost, Self::Equal, Self::AtLeast, Self::Greater];

    /// Whether it holds between two values that are ordered so.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    /// The comparison that says the same with its sides swapped.
    #[must_use]
    pub fn flipped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }
}

/// `linear < 0`, `linear <= 0` or `linear = 0`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    linear: Linear,
    comparison: Comparison,
}

impl Atom {
    pub fn new(left: impl Into<Linear>, comparison: Comparison, right: impl Into<Linear>) -> Self {
        Self::against_zero(left.into().minus(&right.into()), comparison)
    }

    pub fn against_zero(linear: Linear, comparison: Comparison) -> Self {
        let flip = match comparison {
            Comparison::Less | Comparison::AtMost => false,
            Comparison::AtLeast | Comparison::Greater => true,
            Comparison::Equal => linear.terms().first().is_some_and(|(_, first)| first.is_negative()),
        };
        if flip {
            Self { linear: linear.negated(), comparison: comparison.flipped() }
        } else {
            Self { linear, comparison }
        }
    }

    pub fn never() -> Self {
        Self::new(1, Comparison::AtMost, 0)
    }

    pub fn linear(&self) -> &Linear {
        &self.linear
    }

    /// `Less`, `AtMost` or `Equal`.
    pub fn comparison(&self) -> Comparison {
        self.comparison
    }

    pub fn is_strict(&self) -> bool {
        self.comparison == Comparison::Less
    }

    pub fn is_equality(&self) -> bool {
        self.comparison == Comparison::Equal
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.linear.names()
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.linear.coefficient(name).is_some()
    }

    pub fn holds_at(&self, point: &Point) -> bool {
        self.comparison.accepts(self.linear.evaluate(point).cmp(&Rational::ZERO))
    }

    /// Its truth, if it mentions no name.
    pub fn truth(&self) -> Option<bool> {
        self.linear.as_constant().map(|constant| self.comparison.accepts(constant.cmp(&Rational::ZERO)))
    }

    /// Disjoint atoms whose union is the complement.
    pub fn negations(&self) -> impl Iterator<Item = Self> {
        let opposites: &[Comparison] = match self.comparison {
            Comparison::Less => &[Comparison::AtLeast],
            Comparison::Equal => &[Comparison::Less, Comparison::Greater],
            _ => &[Comparison::Greater],
        };
        opposites.iter().map(|&opposite| self.compared(opposite))
    }

    /// The same term against zero, under another comparison.
    #[must_use]
    pub fn compared(&self, comparison: Comparison) -> Self {
        Self::against_zero(self.linear.clone(), comparison)
    }

    /// The atom with its boundary included.
    #[must_use]
    pub fn closed(&self) -> Self {
        if self.is_strict() { self.compared(Comparison::AtMost) } else { self.clone() }
    }

    #[must_use]
    pub fn map(&self, change: impl FnOnce(&Linear) -> Linear) -> Self {
        Self::against_zero(change(&self.linear), self.comparison)
    }

    /// As people write it: the names that `leads` picks (or else the first) on the left, the first of them positive.
    pub fn oriented(&self, leads: impl Fn(&Name) -> bool) -> (Linear, Comparison, Linear) {
        let mut left = self.linear.select(leads);
        if left.terms().is_empty() {
            left = self.linear.select(|name| Some(name) == self.names().next());
        }
        let right = left.clone().minus(&self.linear);
        if left.terms().first().is_some_and(|(_, first)| first.is_negative()) {
            (left.negated(), self.comparison.flipped(), right.negated())
        } else {
            (left, self.comparison, right)
        }
    }

    /// The text of [`Self::oriented`].
    pub fn written(&self, leads: impl Fn(&Name) -> bool) -> String {
        match (self.truth(), self.oriented(leads)) {
            (Some(true), _) => "True".into(),
            (Some(false), _) => "False".into(),
            (None, (left, comparison, right)) => format!("{left} {} {right}", comparison.symbol()),
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(|_| false))
    }
}
