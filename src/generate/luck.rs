//! All that decides a draw, and draws that differ little from it.
//!
//! A *twist* changes some throws of the dice and leaves the others. The generator then runs as usual, so what it makes is
//! like the first draw, and as well formed as any.

use super::{Dice, ModelIndex, Seed};

#[derive(Clone, Debug)]
pub(crate) struct Luck {
    seed: Seed,
    index: ModelIndex,
    /// Each is the index of the draw that made it.
    twists: Vec<ModelIndex>,
}

impl Luck {
    pub fn new(seed: Seed, index: ModelIndex) -> Self {
        Self { seed, index, twists: Vec::new() }
    }

    pub fn seed(&self) -> Seed {
        self.seed
    }

    pub fn index(&self) -> ModelIndex {
        self.index
    }

    pub fn twists(&self) -> usize {
        self.twists.len()
    }

    /// The same twists on another index.
    pub fn at(&self, index: ModelIndex) -> Self {
        Self { index, ..self.clone() }
    }

    pub fn twisted(&self, by: ModelIndex) -> Self {
        Self { twists: [&self.twists[..], &[by]].concat(), ..self.clone() }
    }

    pub fn dice(&self, purpose: &str) -> Dice {
        let twist = |by: &ModelIndex| Dice::new(self.seed, *by, &format!("twist of {purpose} at {}", self.index.0));
        self.twists.iter().map(twist).fold(Dice::new(self.seed, self.index, purpose), Dice::twisted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const THROWS: usize = 200;

    fn throws(dice: &mut Dice) -> Vec<usize> {
        (0..THROWS).map(|_| dice.below(1 << 30)).collect()
    }

    fn twisted() -> impl Iterator<Item = Luck> {
        (1..=100).map(|by| Luck::new(Seed(1), ModelIndex(0)).twisted(ModelIndex(by)))
    }

    #[test]
    fn a_twist_keeps_all_throws_for_a_purpose_or_most_or_none() {
        let plain = throws(&mut Dice::new(Seed(1), ModelIndex(0), "model"));
        assert_eq!(throws(&mut Luck::new(Seed(1), ModelIndex(0)).dice("model")), plain);
        let kept = |luck: Luck| throws(&mut luck.dice("model")).iter().zip(&plain).filter(|(a, b)| a == b).count();
        let kept: Vec<usize> = twisted().map(kept).collect();
        for range in [0..1, THROWS * 3 / 4..THROWS, THROWS..THROWS + 1] {
            assert!(kept.iter().filter(|kept| range.contains(kept)).count() >= 10, "{range:?} in {kept:?}");
        }
    }

    #[test]
    fn a_section_can_stay_the_same_however_many_throws_came_before() {
        let second_section = |mut dice: Dice, before: usize| {
            (0..before).for_each(|_| assert!(dice.below(2) < 2));
            dice.next_section();
            throws(&mut dice)
        };
        let plain = second_section(Dice::new(Seed(1), ModelIndex(0), "program"), 3);
        let same = twisted().filter(|luck| second_section(luck.dice("program"), 70) == plain).count();
        assert!((30..80).contains(&same), "{same}");
    }
}
