//! The values of a specification: one number, or a range from which each model draws its own.

use std::borrow::Cow;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, Deserializer};

use super::dice::{Dice, Probability};

/// The largest count that a specification may ask for.
const MOST: u16 = 1000;

/// `N` or `LO..HI`, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    low: u16,
    high: u16,
}

impl Count {
    pub(super) const fn new(low: u16, high: u16) -> Self {
        Self { low, high }
    }

    pub(super) fn within(self, low: u16, high: u16) -> bool {
        low <= self.low && self.high <= high
    }

    pub(super) fn draw(self, dice: &mut Dice) -> usize {
        dice.between(self.low.into(), self.high.into()) as usize
    }
}

/// A probability, or a range of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chance {
    low: Probability,
    high: Probability,
}

impl Chance {
    pub const NEVER: Self = Self::percent(0);
    pub const ALWAYS: Self = Self::percent(100);

    pub const fn percent(percent: u32) -> Self {
        let probability = Probability(percent * (Probability::CERTAIN.0 / 100));
        Self { low: probability, high: probability }
    }

    pub(super) fn draw(self, dice: &mut Dice) -> Probability {
        Probability(dice.between(self.low.0.into(), self.high.0.into()) as u32)
    }

    pub(super) fn happens(self, dice: &mut Dice) -> bool {
        let probability = self.draw(dice);
        dice.bernoulli(probability)
    }
}

impl Default for Chance {
    fn default() -> Self {
        Self::NEVER
    }
}

fn ends<T: PartialOrd>(text: &str, end: impl Fn(&str) -> Option<T>) -> Option<(T, T)> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    end(low.trim()).zip(end(high.trim())).filter(|(low, high)| low <= high)
}

impl FromStr for Count {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (low, high) = ends(text, |end| end.parse().ok().filter(|count| *count <= MOST))
            .ok_or_else(|| format!("`{text}` is not a whole number up to {MOST}, nor a rising range such as `3..8`"))?;
        Ok(Self { low, high })
    }
}

impl FromStr for Chance {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let probability = |end: &str| {
            let share = end.parse::<bool>().map(f64::from).or(end.parse::<f64>()).ok()?;
            (0.0..=1.0)
                .contains(&share)
                .then(|| Probability((share * f64::from(Probability::CERTAIN.0)).round() as u32))
        };
        let (low, high) = ends(text, probability).ok_or_else(|| {
            format!("`{text}` is not a probability from 0 to 1, nor a rising range such as `0.2..0.8`")
        })?;
        Ok(Self { low, high })
    }
}

/// Parses inside the visitor, so that an error carries the position of the value.
struct Scalar<T>(std::marker::PhantomData<T>);

impl<T: FromStr<Err = String>> de::Visitor<'_> for Scalar<T> {
    type Value = T;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a number, or a range LO..HI")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }
}

macro_rules! written_as_scalar {
    ($name:ident, $schema:tt) => {
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str(Scalar(std::marker::PhantomData))
            }
        }

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    };
}

written_as_scalar!(Count, {"type": ["integer", "string"], "minimum": 0, "maximum": MOST, "pattern": r"^\d+( *\.\. *\d+)?$"});
written_as_scalar!(Chance, {"type": ["number", "boolean", "string"], "minimum": 0, "maximum": 1, "pattern": r"^[0-9. ]+$"});
