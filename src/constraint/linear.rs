//! Names, and linear terms over them.

use std::fmt;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Point, Rational};

/// An identifier of a model or an answer. Cheap to clone.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Name(SmolStr);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Name {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

impl From<String> for Name {
    fn from(name: String) -> Self {
        Self(name.into())
    }
}

impl From<Name> for String {
    fn from(name: Name) -> Self {
        name.0.into()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A constant plus multiples of names.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// Sorted by name, with no zero coefficient, so that equal terms are equal values.
    terms: Vec<(Name, Rational)>,
    constant: Rational,
}

impl Linear {
    pub fn terms(&self) -> &[(Name, Rational)] {
        &self.terms
    }

    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.terms.iter().map(|(name, _)| name)
    }

    pub fn coefficient(&self, name: &Name) -> Option<&Rational> {
        self.terms.iter().find(|(other, _)| other == name).map(|(_, coefficient)| coefficient)
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    #[must_use]
    pub fn with_constant(&self, constant: Rational) -> Self {
        Self { terms: self.terms.clone(), constant }
    }

    /// `self + factor * other`.
    #[must_use]
    pub fn plus_times(mut self, factor: &Rational, other: &Self) -> Self {
        for (name, coefficient) in &other.terms {
            self.add_term(name, factor * coefficient);
        }
        self.constant = &self.constant + &(factor * &other.constant);
        self
    }

    fn add_term(&mut self, name: &Name, coefficient: Rational) {
        match self.terms.binary_search_by(|(other, _)| other.cmp(name)) {
            Ok(at) => {
                self.terms[at].1 = &self.terms[at].1 + &coefficient;
                if self.terms[at].1.is_zero() {
                    self.terms.remove(at);
                }
            }
            Err(at) if !coefficient.is_zero() => self.terms.insert(at, (name.clone(), coefficient)),
            Err(_) => {}
        }
    }

    #[must_use]
    pub fn plus(self, other: &Self) -> Self {
        self.plus_times(&Rational::ONE, other)
    }

    #[must_use]
    pub fn minus(self, other: &Self) -> Self {
        self.plus_times(&Rational::from(-1), other)
    }

    #[must_use]
    pub fn times(&self, factor: &Rational) -> Self {
        Self::default().plus_times(factor, self)
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        Self::default().minus(self)
    }

    pub fn evaluate(&self, point: &Point) -> Rational {
        let known = self.terms.iter().filter_map(|(name, coefficient)| Some(coefficient * point.get(name)?));
        known.fold(self.constant.clone(), |sum, term| &sum + &term)
    }

    /// Replaces, all at once, each name for which `replacement` gives a term.
    #[must_use]
    pub fn substitute(&self, replacement: &impl Fn(&Name) -> Option<Self>) -> Self {
        let mut result = Self::from(self.constant.clone());
        for (name, coefficient) in &self.terms {
            match replacement(name) {
                Some(term) => result = result.plus_times(coefficient, &term),
                None => result.add_term(name, coefficient.clone()),
            }
        }
        result
    }

    /// Replaces the names that `point` has by their values.
    #[must_use]
    pub fn at(&self, point: &Point) -> Self {
        self.substitute(&|name| point.get(name).cloned().map(Self::from))
    }

    /// The terms whose names pass, without the constant.
    #[must_use]
    pub fn select(&self, keep: impl Fn(&Name) -> bool) -> Self {
        Self { terms: self.terms.iter().filter(|(name, _)| keep(name)).cloned().collect(), constant: Rational::ZERO }
    }
}

impl From<Rational> for Linear {
    fn from(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        Rational::from(constant).into()
    }
}

impl From<&Name> for Linear {
    fn from(name: &Name) -> Self {
        Self { terms: vec![(name.clone(), Rational::ONE)], constant: Rational::ZERO }
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts: Vec<_> = self.terms.iter().map(|(name, coefficient)| (Some(name), coefficient)).collect();
        if parts.is_empty() || !self.constant.is_zero() {
            parts.push((None, &self.constant));
        }
        parts.sort_by_key(|(_, coefficient)| coefficient.is_negative());
        for (position, (name, coefficient)) in parts.into_iter().enumerate() {
            f.write_str(match (position, coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match (name, coefficient.abs()) {
                (None, size) => write!(f, "{size}")?,
                (Some(name), size) if size == Rational::ONE => write!(f, "{name}")?,
                (Some(name), size) => write!(f, "{size}*{name}")?,
            }
        }
        Ok(())
    }
}
