//! The draws of one check that came unusually near the change, and how often to vary one in place of a new draw.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::aim::Mean;
use super::recipe::Recipe;
use crate::generate::{Dice, ModelIndex};
use crate::subject::Job;

const MOST_LEADS: usize = 32;
/// Each makes every throw of the dice a little slower.
const MOST_TWISTS: usize = 6;
/// A lead has this many times the interest of the check's usual draw.
const ADVANTAGE: f64 = 2.0;
/// And at least this, which is more than the rest of a changed file usually gives.
const LEAST_INTEREST: f64 = 0.4;
/// After this many variations, a lead has half its first weight.
const HALF_LIFE: f64 = 4.0;
/// The share of the draws that vary a lead stays in this range, so that both kinds keep being measured.
const SHARES: [f64; 2] = [0.1, 0.75];

struct Lead {
    recipe: Recipe,
    interest: f64,
    variations: f64,
}

impl Lead {
    /// Its descendants count less, or they would crowd out all other leads.
    fn weight(&self) -> f64 {
        self.interest / (1.0 + self.variations / HALF_LIFE) / (1.0 + self.recipe.luck.twists() as f64)
    }
}

#[derive(Default)]
pub struct Leads {
    leads: Vec<Lead>,
    /// The interest of new draws, and of variations.
    fresh: Mean,
    varied: Mean,
    /// The hashes of the jobs of leads and variations.
    tried: HashSet<u64>,
}

fn hash(job: &Job) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(job)
}

impl Leads {
    /// Counts a draw that was run. `job` is asked for only if it becomes a lead.
    pub fn note(&mut self, recipe: &Recipe, interest: f64, job: impl FnOnce() -> Job) {
        if interest > self.least_interest() && recipe.luck.twists() < MOST_TWISTS {
            self.tried.insert(hash(&job()));
            self.leads.push(Lead { recipe: recipe.clone(), interest, variations: 0.0 });
        }
        if recipe.is_variation() { &mut self.varied } else { &mut self.fresh }.add(interest);
        let least = self.least_interest();
        self.leads.retain(|lead| lead.interest > least);
        self.leads.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
        self.leads.truncate(MOST_LEADS);
    }

    fn least_interest(&self) -> f64 {
        (ADVANTAGE * self.fresh.towards(0.0)).max(LEAST_INTEREST)
    }

    /// A twist may change nothing. It is true only the first time for each job.
    pub fn is_untried(&mut self, job: &Job) -> bool {
        let is_new = self.tried.insert(hash(job));
        if !is_new {
            self.varied.add(0.0);
        }
        is_new
    }

    /// The variation that the draw at `index` is to be, if any. The better they have done than new draws, the more often.
    pub fn follow(&mut self, dice: &mut Dice, index: ModelIndex) -> Option<Recipe> {
        let hoped = self.leads.first()?.interest;
        let share = (1.0 - self.fresh.towards(0.0) / self.varied.towards(hoped)).clamp(SHARES[0], SHARES[1]);
        (dice.fraction() < share).then_some(())?;
        let mut rest = dice.fraction() * self.leads.iter().map(Lead::weight).sum::<f64>();
        let lead = self.leads.iter_mut().find(|lead| {
            rest -= lead.weight();
            rest <= 0.0
        })?;
        lead.variations += 1.0;
        Some(Recipe { luck: lead.recipe.luck.twisted(index), kept: lead.recipe.kept.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Luck, Seed};

    const RARE: ModelIndex = ModelIndex(20);

    /// The variations among 400 draws, each of which has the interest that the rule gives it.
    fn variations(interest: impl Fn(&Recipe) -> f64) -> Vec<Recipe> {
        let mut leads = Leads::default();
        let draw = |index| {
            let fresh = Recipe { luck: Luck::new(Seed(1), index), kept: None };
            let recipe = leads.follow(&mut fresh.luck.dice("test"), index).unwrap_or(fresh);
            leads.note(&recipe, interest(&recipe), Job::default);
            recipe
        };
        (0..400).map(ModelIndex).map(draw).filter(Recipe::is_variation).collect()
    }

    #[test]
    fn a_rare_draw_is_varied_for_as_long_as_that_pays() {
        let paying = variations(|recipe| if recipe.luck.index() == RARE { 30.0 } else { 0.1 });
        assert!((250..320).contains(&paying.len()), "{}", paying.len());
        assert!(paying.iter().all(|recipe| recipe.luck.index() == RARE && recipe.luck.twists() <= MOST_TWISTS));
        let in_vain = variations(|it| if it.luck.index() == RARE && !it.is_variation() { 10.0 } else { 1.0 });
        assert!((20..130).contains(&in_vain.len()), "{}", in_vain.len());
    }

    #[test]
    fn where_all_draws_are_alike_hardly_any_is_varied() {
        assert!(variations(|_| 0.3).is_empty());
        assert!(variations(|_| 30.0).len() < 5);
    }

    #[test]
    fn the_job_of_a_lead_is_not_tried_again() {
        let (mut leads, other) = (Leads::default(), Job { model: "other".into(), ..Job::default() });
        leads.note(&Recipe { luck: Luck::new(Seed(1), RARE), kept: None }, 9.0, Job::default);
        assert_eq!([&Job::default(), &other, &other].map(|job| leads.is_untried(job)), [false, true, false]);
    }
}
