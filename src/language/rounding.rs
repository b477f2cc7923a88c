//! The ways in which `int_div` and `mod` may round. The manual chooses none, and they differ on negative numbers only.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    TowardsZero,
    Down,
    /// The remainder is never negative.
    Euclidean,
}

impl Rounding {
    pub const ALL: [Self; 3] = [Self::TowardsZero, Self::Down, Self::Euclidean];
    /// What a program is told that needs a rounding, and has none.
    pub const UNDEFINED: &str = "how a division of negative numbers rounds";

    /// The quotient and the remainder. `None` if the divisor is zero, or the quotient is no int.
    pub fn divide(self, dividend: i32, divisor: i32) -> Option<(i32, i32)> {
        let (quotient, remainder) = (dividend.checked_div(divisor)?, dividend % divisor);
        Some(match self {
            Self::Down if remainder != 0 && (remainder < 0) != (divisor < 0) => (quotient - 1, remainder + divisor),
            Self::Euclidean => (dividend.div_euclid(divisor), dividend.rem_euclid(divisor)),
            _ => (quotient, remainder),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roundings_differ_in_the_sign_of_the_remainder() {
        let all = |dividend, divisor| Rounding::ALL.map(|rounding| rounding.divide(dividend, divisor));
        assert_eq!(all(-7, 2), [(-3, -1), (-4, 1), (-4, 1)].map(Some));
        assert_eq!(all(7, -2), [(-3, 1), (-4, -1), (-3, 1)].map(Some));
        assert_eq!(all(i32::MIN, -1), [None; 3]);
    }
}
