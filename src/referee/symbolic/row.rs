//! Linear constraints over numbered clocks, in machine integers. An overflow declines, and never rounds.

use std::rc::Rc;

use super::work::{Attempt, TOO_LARGE};
use crate::constraint::Comparison;

/// Leaves room to sum products of two such numbers in 128 bits.
const LARGEST: u64 = 1 << 55;

/// `factors · clocks + constant` is less than, at most or equal to zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The factors, then the constant, with no common divisor.
    numbers: Rc<[i64]>,
    pub comparison: Comparison,
}

pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Divides by the greatest common divisor, and checks that what is left is of a safe size.
pub fn reduce(numbers: &mut [i64]) -> Attempt<()> {
    let mut divisor = 0;
    for number in numbers.iter() {
        if number.unsigned_abs() > LARGEST {
            return Err(TOO_LARGE);
        }
        if divisor != 1 && *number != 0 {
            divisor = gcd(number.unsigned_abs(), divisor);
        }
    }
    if divisor > 1 {
        numbers.iter_mut().for_each(|number| *number /= divisor as i64);
    }
    Ok(())
}

/// `a * x + b * y`.
pub fn mix(a: i64, x: i64, b: i64, y: i64) -> Attempt<i64> {
    i64::try_from(i128::from(a) * i128::from(x) + i128::from(b) * i128::from(y)).map_err(|_| TOO_LARGE)
}

pub fn dot(left: &[i64], right: &[i64]) -> i128 {
    left.iter().zip(right).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

impl Row {
    /// `numbers` ends with the constant.
    pub fn new(mut numbers: Vec<i64>, comparison: Comparison) -> Attempt<Self> {
        reduce(&mut numbers)?;
        if matches!(comparison, Comparison::AtLeast | Comparison::Greater) {
            return Ok(Self {
                numbers: numbers.iter().map(|number| -number).collect(),
                comparison: comparison.flipped(),
            });
        }
        Ok(Self { numbers: numbers.into(), comparison })
    }

    /// Compares one clock with a constant.
    pub fn bounding(clocks: usize, clock: usize, comparison: Comparison, constant: i64) -> Attempt<Self> {
        Self::new((0..clocks).map(|other| i64::from(other == clock)).chain([-constant]).collect(), comparison)
    }

    pub fn factors(&self) -> &[i64] {
        &self.numbers[..self.numbers.len() - 1]
    }

    pub fn constant(&self) -> i64 {
        self.numbers[self.numbers.len() - 1]
    }

    pub fn is_equality(&self) -> bool {
        self.comparison == Comparison::Equal
    }

    pub fn is_strict(&self) -> bool {
        self.comparison == Comparison::Less
    }

    pub fn first_clock(&self) -> Option<usize> {
        self.factors().iter().position(|&factor| factor != 0)
    }

    /// Its truth, if it mentions no clock.
    pub fn truth(&self) -> Option<bool> {
        self.first_clock().is_none().then(|| self.comparison.accepts(self.constant().cmp(&0)))
    }

    pub fn compared(&self, comparison: Comparison) -> Self {
        match comparison {
            Comparison::AtLeast | Comparison::Greater => {
                Self { numbers: self.numbers.iter().map(|number| -number).collect(), comparison: comparison.flipped() }
            }
            _ => Self { numbers: self.numbers.clone(), comparison },
        }
    }

    /// Disjoint rows whose union is the complement.
    pub fn opposites(&self) -> impl Iterator<Item = Self> {
        let above = self.compared(if self.is_strict() { Comparison::AtLeast } else { Comparison::Greater });
        [above].into_iter().chain(self.is_equality().then(|| self.compared(Comparison::Less)))
    }

    /// The sum of two rows in which an unknown cancels, given its factor in each.
    /// `other` is an equality, or the two factors have opposite signs.
    pub fn cancelling(&self, own_factor: i64, other: &Self, other_factor: i64) -> Attempt<Self> {
        let (times_own, times_other) = (other_factor.abs(), -other_factor.signum() * own_factor);
        let mut numbers = Vec::with_capacity(self.numbers.len());
        for (&own, &theirs) in self.numbers.iter().zip(other.numbers.iter()) {
            numbers.push(mix(times_own, own, times_other, theirs)?);
        }
        // `Less` comes before `AtMost`, and that before `Equal`.
        Self::new(numbers, self.comparison.min(other.comparison))
    }

    /// With `value / divisor` in place of the clock. `value` ends with its constant, and `divisor` is positive.
    pub fn substituted(&self, clock: usize, value: &[i64], divisor: i64) -> Attempt<Self> {
        let terms = self.numbers.iter().zip(value).enumerate();
        let numbers =
            terms.map(|(at, (&own, &new))| mix(divisor, if at == clock { 0 } else { own }, self.numbers[clock], new));
        Self::new(numbers.collect::<Attempt<_>>()?, self.comparison)
    }

    /// Whether it implies an inequality that differs from it in the constant alone.
    pub fn overtakes(&self, other: &Self) -> bool {
        self.factors() == other.factors()
            && (self.constant(), self.is_strict()) >= (other.constant(), other.is_strict())
    }

    /// Whether the two inequalities make an equality.
    pub fn pinches(&self, other: &Self) -> bool {
        !self.is_strict() && !other.is_strict() && self.numbers.iter().zip(other.numbers.iter()).all(|(a, b)| *a == -b)
    }
}
