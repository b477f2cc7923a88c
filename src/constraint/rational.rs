//! Exact numbers. The only module that knows which crate provides them.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::limits;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Rational(RBig);

impl Rational {
    pub const ZERO: Self = Self(RBig::ZERO);
    pub const ONE: Self = Self(RBig::ONE);

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        Self(self.0.floor().into())
    }

    pub fn denominator(&self) -> Self {
        Self(self.0.denominator().clone().into())
    }

    /// `None` for a zero divisor.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| Self(&self.0 / &divisor.0))
    }

    /// The inverse; zero stays zero.
    pub fn inverse(&self) -> Self {
        Self::ONE.checked_div(self).unwrap_or_default()
    }

    pub fn half(&self) -> Self {
        Self(&self.0 / RBig::from(2))
    }

    /// The value, if it is an integer that fits.
    pub fn to_integer(&self) -> Option<i64> {
        i64::try_from(self.0.numerator()).ok().filter(|_| self.is_integer())
    }

    /// For drawing only: no decision rests on it.
    pub fn approximate(&self) -> f64 {
        self.0.to_f64_fast()
    }

    /// How hard the number is to read: integers before fractions, small before large, positive first.
    pub fn complexity(&self) -> u64 {
        let digits = |value: Self| value.to_integer().map_or(1 << 32, i64::unsigned_abs).min(1 << 32);
        let numerator = digits(self * &self.denominator());
        2 * numerator + u64::from(self.is_negative()) + 64 * (digits(self.denominator()) - 1)
    }

    /// The number with the least denominator strictly between two others.
    pub(super) fn simplest_between(low: &Self, high: &Self) -> Self {
        Self(RBig::simplest_in(low.0.clone(), high.0.clone()))
    }

    /// The least positive integer that makes every value an integer.
    pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        values
            .into_iter()
            .filter(|value| !value.is_integer())
            .fold(Self::ONE, |scale, value| &scale * &(value * &scale).denominator())
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl FromStr for Rational {
    type Err = String;

    /// Reads `3`, `-1/2` and `0.25`.
    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() > limits::DIGITS {
            return Err(format!("a number is longer than the limit of {} digits", limits::DIGITS));
        }
        let natural =
            |digits: &str| digits.parse::<UBig>().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()));
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let parts = match (unsigned.split_once('/'), unsigned.split_once('.')) {
            (Some((top, bottom)), _) => natural(top).zip(natural(bottom)),
            (None, Some((whole, part))) => {
                natural(&format!("{whole}{part}")).zip(Some(UBig::from(10u8).pow(part.len())))
            }
            (None, None) => natural(unsigned).zip(Some(UBig::ONE)),
        };
        let (top, bottom) =
            parts.filter(|(_, bottom)| !bottom.is_zero()).ok_or_else(|| format!("`{text}` is not a number"))?;
        let value = Self(RBig::from_parts(IBig::from(top), bottom));
        Ok(if text.starts_with('-') { -&value } else { value })
    }
}

impl TryFrom<String> for Rational {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Rational> for String {
    fn from(value: Rational) -> Self {
        value.to_string()
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for &Rational {
            type Output = Rational;

            fn $method(self, other: Self) -> Rational {
                // Nearly every operand is an integer, and the general case pays for a gcd.
                if self.is_integer() && other.is_integer() {
                    return Rational(self.0.numerator().$method(other.0.numerator()).into());
                }
                Rational((&self.0).$method(&other.0))
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul);

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational(-&self.0)
    }
}
