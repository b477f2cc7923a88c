//! Sets of values of one name.

use super::{Atom, Name, Rational};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Rational,
    pub strict: bool,
}

/// A missing bound is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    pub low: Option<Bound>,
    pub high: Option<Bound>,
}

impl Interval {
    /// The values that the atoms allow, given that each mentions `name` alone. `None` if there are none.
    pub(super) fn of(name: &Name, atoms: &[Atom]) -> Option<Self> {
        let mut interval = Self::default();
        for atom in atoms {
            let Some(coefficient) = atom.linear().coefficient(name) else {
                atom.truth().filter(|holds| *holds)?;
                continue;
            };
            let bound =
                Bound { value: (-atom.linear().constant()).checked_div(coefficient)?, strict: atom.is_strict() };
            if (atom.is_equality() || coefficient.is_negative()) && interval.admits_from_below(&bound.value) {
                interval.low = Some(bound.clone());
            }
            if (atom.is_equality() || coefficient.is_positive()) && interval.admits_from_above(&bound.value) {
                interval.high = Some(bound);
            }
        }
        let empty = matches!((&interval.low, &interval.high), (Some(low), Some(high))
            if low.value > high.value || low.value == high.value && (low.strict || high.strict));
        (!empty).then_some(interval)
    }

    fn admits_from_below(&self, value: &Rational) -> bool {
        self.low.as_ref().is_none_or(|low| if low.strict { *value > low.value } else { *value >= low.value })
    }

    fn admits_from_above(&self, value: &Rational) -> bool {
        self.high.as_ref().is_none_or(|high| if high.strict { *value < high.value } else { *value <= high.value })
    }

    pub fn contains(&self, value: &Rational) -> bool {
        self.admits_from_below(value) && self.admits_from_above(value)
    }

    /// The only value, if there is just one.
    pub fn single(&self) -> Option<&Rational> {
        self.low.as_ref().filter(|low| self.high.as_ref() == Some(low)).map(|low| &low.value)
    }

    /// The integers inside, outward from the one nearest to zero.
    pub fn integers(&self) -> impl Iterator<Item = Rational> {
        let (first, step) = match (&self.low, &self.high) {
            (Some(low), _) if !self.admits_from_below(&Rational::ZERO) => (low.value.floor(), Rational::ONE),
            (_, Some(high)) if !self.admits_from_above(&Rational::ZERO) => {
                (-&(-&high.value).floor(), Rational::from(-1))
            }
            _ => (Rational::ZERO, Rational::ONE),
        };
        let first = if self.contains(&first) { first } else { &first + &step };
        std::iter::successors(Some(first), move |value| Some(value + &step)).take_while(|value| self.contains(value))
    }

    /// The value inside with the least denominator, and then the nearest to zero.
    pub fn simplest(&self) -> Rational {
        match (self.integers().next(), &self.low, &self.high) {
            (None, Some(low), Some(high)) if low.value != high.value => {
                let ends = [low, high].into_iter().filter(|end| !end.strict).map(|end| end.value.clone());
                let inner = Rational::simplest_between(&low.value, &high.value);
                ends.chain([inner]).min_by_key(Rational::denominator).unwrap_or_default()
            }
            (None, Some(only), _) => only.value.clone(),
            (integer, ..) => integer.unwrap_or_default(),
        }
    }
}
