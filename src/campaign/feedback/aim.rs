//! Learning, within a run, which checks and which draws execute the changed lines.

use std::collections::HashMap;

use crate::campaign::tuning::{LEAST_CHANCE, PRIOR_CASES, UNAIMED_SHARE, USUAL_SECONDS};

#[derive(Clone, Copy, Debug, Default)]
pub struct Mean {
    cases: f64,
    sum: f64,
}

impl Mean {
    pub fn add(&mut self, value: f64) {
        (self.cases, self.sum) = (self.cases + 1.0, self.sum + value);
    }

    pub fn towards(self, prior: f64) -> f64 {
        (self.sum + PRIOR_CASES * prior) / (self.cases + PRIOR_CASES)
    }
}

/// How much of the change the cases of one check have reached: in all, and with each ingredient.
#[derive(Debug, Default)]
pub struct Reach {
    all: Mean,
    with: HashMap<String, Mean>,
    /// Seconds spent on the cases that were run: on drawing them, and in all.
    drawing: f64,
    seconds: f64,
}

impl Reach {
    /// `interest` is 0 for a case that came nowhere near the change.
    pub fn note(&mut self, ingredients: &[String], interest: f64) {
        self.all.add(interest);
        ingredients.iter().for_each(|ingredient| self.with.entry(ingredient.clone()).or_default().add(interest));
    }

    pub fn note_cost(&mut self, drawing: f64, in_all: f64) {
        (self.drawing, self.seconds) = (self.drawing + drawing, self.seconds + in_all);
    }

    /// Where drawing is much of the cost, passing over a draw saves little.
    fn least_chance(&self) -> f64 {
        let running = (self.seconds - self.drawing).max(f64::MIN_POSITIVE);
        (2.0 * self.drawing / running).clamp(LEAST_CHANCE, 1.0)
    }

    /// Between its interest for each case and that for each second. By seconds alone, a change that all checks reach
    /// would starve the slow ones, whose larger cases test more of it.
    pub fn promise(&self) -> f64 {
        let seconds = (self.seconds + PRIOR_CASES * USUAL_SECONDS) / (self.all.cases + PRIOR_CASES);
        self.all.towards(0.0) / seconds.sqrt()
    }

    /// The chance with which to run a draw. It is 1 for one that has the best ingredient, or one that is untried.
    pub fn chance(&self, ingredients: &[String]) -> f64 {
        let mean = self.all.towards(0.0);
        let best = self.with.values().map(|with| with.towards(mean)).fold(0.0, f64::max);
        let hope = |ingredient: &String| self.with.get(ingredient).map_or(best, |with| with.towards(mean));
        let own = ingredients.iter().map(hope).fold(0.0, f64::max);
        if best > 0.0 { (own / best).powi(2).max(self.least_chance()) } else { 1.0 }
    }
}

/// By how much to multiply the weight of a check that reaches `own` of the change.
/// `all` has the weight and the reach of every check.
pub fn favour(own: f64, all: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (weights, reached) =
        all.fold((0.0, 0.0), |(weights, reached), (weight, reach)| (weights + weight, reached + weight * reach));
    if reached > 0.0 { UNAIMED_SHARE + (1.0 - UNAIMED_SHARE) * own * weights / reached } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_one_check_that_reaches_the_change_gets_most_of_the_budget_and_the_others_a_floor() {
        let checks = [(1.0, 0.1), (49.0, 0.0)];
        let shares = checks.map(|(weight, reach)| weight * favour(reach, checks.into_iter()) / 50.0);
        assert!(shares[0] > 0.75 && shares[1] > 0.24, "{shares:?}");
    }

    #[test]
    fn a_change_that_every_check_reaches_or_none_leaves_the_weights_alone() {
        for reach in [0.0, 0.5] {
            assert_eq!(favour(reach, [(1.0, reach), (3.0, reach)].into_iter()), 1.0);
        }
    }

    #[test]
    fn of_two_checks_that_reach_the_change_as_often_the_quicker_promises_more() {
        let [quick, slow] = [0.01, 0.04].map(|seconds| {
            let mut reach = Reach::default();
            for _ in 0..1_000 {
                reach.note(&[], 1.0);
                reach.note_cost(0.0, seconds);
            }
            reach.promise()
        });
        assert!((1.9..2.1).contains(&(quick / slow)));
    }

    #[test]
    fn draws_with_the_ingredient_that_reaches_the_change_are_preferred() {
        let (with, without) = (["EF", "-merge yes"].map(String::from), ["EF", "-ih"].map(String::from));
        let mut reach = Reach::default();
        for case in 0..100 {
            if case % 10 == 0 { reach.note(&with, 1.0) } else { reach.note(&without, 0.0) }
        }
        assert_eq!([&with, &without].map(|draw| reach.chance(draw)), [1.0, LEAST_CHANCE]);
        assert_eq!(reach.chance(&["-layer".into()]), 1.0);
        reach.note_cost(1.0, 5.0);
        assert_eq!(reach.chance(&without), 0.5);
    }
}
