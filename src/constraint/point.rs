//! One valuation.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Name, Rational};

/// A value for each of some names. Any other name counts as zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Point(BTreeMap<Name, Rational>);

impl Point {
    pub fn get(&self, name: &Name) -> Option<&Rational> {
        self.0.get(name)
    }

    pub fn value(&self, name: &Name) -> Rational {
        self.get(name).cloned().unwrap_or_default()
    }

    #[must_use]
    pub fn with(mut self, name: &Name, value: Rational) -> Self {
        self.0.insert(name.clone(), value);
        self
    }

    /// The same point with exactly these names.
    #[must_use]
    pub fn over<'a>(&self, names: impl IntoIterator<Item = &'a Name>) -> Self {
        names.into_iter().map(|name| (name.clone(), self.value(name))).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Rational)> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_integral(&self) -> bool {
        self.0.values().all(Rational::is_integer)
    }

    /// Orders points as a reader would prefer them. Negative values come last: few models allow them.
    pub fn complexity(&self) -> (bool, u64) {
        (self.0.values().any(Rational::is_negative), self.0.values().map(Rational::complexity).sum())
    }
}

impl FromIterator<(Name, Rational)> for Point {
    fn from_iter<I: IntoIterator<Item = (Name, Rational)>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<String> = self.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        f.write_str(&values.join(", "))
    }
}
