//! Learning, within a run, which checks execute the changed lines.

use crate::campaign::tuning::{PRIOR_CASES, UNAIMED_SHARE, USUAL_SECONDS};

/// How much of the change the cases of one check have reached, and at what cost.
#[derive(Debug)]
pub struct Reach {
    weight: f64,
    cases: f64,
    interest: f64,
    seconds: f64,
}

impl Reach {
    pub fn new(weight: f64) -> Self {
        Self { weight, cases: PRIOR_CASES, interest: 0.0, seconds: PRIOR_CASES * USUAL_SECONDS }
    }

    /// `interest` is 0 for a case that came nowhere near the change.
    pub fn note(&mut self, interest: f64, seconds: f64) {
        self.cases += 1.0;
        self.interest += interest;
        self.seconds += seconds;
    }

    /// Between its interest for each case and that for each second. By seconds alone, a change that all checks reach
    /// would starve the slow ones, whose larger cases test more of it.
    fn promise(&self) -> f64 {
        self.interest / (self.cases * self.seconds).sqrt()
    }
}

/// By how much to multiply the weight of the check at this position.
pub fn favour(position: usize, all: &[Reach]) -> f64 {
    let weights: f64 = all.iter().map(|reach| reach.weight).sum();
    let reached: f64 = all.iter().map(|reach| reach.weight * reach.promise()).sum();
    let own = all.get(position).filter(|_| reached > 0.0);
    own.map_or(1.0, |own| UNAIMED_SHARE + (1.0 - UNAIMED_SHARE) * own.promise() * weights / reached)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The favour of two checks, each given by its weight, and by the interest and the seconds of its cases.
    fn favours(checks: [(f64, f64, f64); 2]) -> [f64; 2] {
        let reaches = checks.map(|(weight, interest, seconds)| {
            let mut reach = Reach::new(weight);
            (0..1_000).for_each(|_| reach.note(interest, seconds));
            reach
        });
        [0, 1].map(|position| favour(position, &reaches))
    }

    #[test]
    fn the_one_check_that_reaches_the_change_gets_most_of_the_budget_and_the_others_a_floor() {
        let [near, far] = favours([(1.0, 0.1, 0.01), (49.0, 0.0, 0.01)]);
        assert!(near / 50.0 > 0.75 && 49.0 * far / 50.0 > 0.24, "{near} {far}");
    }

    #[test]
    fn a_change_that_every_check_reaches_or_none_leaves_the_weights_alone() {
        for interest in [0.0, 0.5] {
            let favours = favours([(1.0, interest, 0.01), (3.0, interest, 0.01)]);
            assert!(favours.iter().all(|favour| (favour - 1.0).abs() < 1e-9), "{favours:?}");
        }
    }

    #[test]
    fn of_two_checks_that_reach_the_change_as_often_the_quicker_is_favoured() {
        let [quick, slow] = favours([(1.0, 1.0, 0.01), (1.0, 1.0, 0.04)]).map(|favour| favour - UNAIMED_SHARE);
        assert!((1.9..2.1).contains(&(quick / slow)));
    }
}
