//! A parent is a draw that came unusually near the change. Its children are the same draw with a few throws of the dice twisted.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::aim::Mean;
use crate::campaign::tuning::{ADVANTAGE, HALF_LIFE, LEAST_INTEREST, MOST_PARENTS, MOST_TWISTS, SHARE_OF_CHILDREN};
use crate::generate::{Dice, ModelIndex};
use crate::subject::Job;
use crate::trial::DrawInput;

struct Parent {
    input: DrawInput,
    interest: f64,
    children: f64,
}

impl Parent {
    /// Its descendants count less, or they would crowd out all other parents.
    fn weight(&self) -> f64 {
        self.interest / (1.0 + self.children / HALF_LIFE) / (1.0 + self.input.luck.twists() as f64)
    }
}

#[derive(Default)]
pub struct Parents {
    parents: Vec<Parent>,
    /// The interest of new draws, and of children.
    fresh: Mean,
    varied: Mean,
    /// The hashes of the jobs of parents and children.
    tried: HashSet<u64>,
}

fn hash(job: &Job) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(job)
}

impl Parents {
    /// Counts a draw that was run. `job` is asked for only if it becomes a parent.
    pub fn note(&mut self, input: &DrawInput, interest: f64, job: impl FnOnce() -> Job) {
        if interest > self.least_interest() && input.luck.twists() < MOST_TWISTS {
            self.tried.insert(hash(&job()));
            self.parents.push(Parent { input: input.clone(), interest, children: 0.0 });
        }
        if input.is_twisted() { &mut self.varied } else { &mut self.fresh }.add(interest);
        let least = self.least_interest();
        self.parents.retain(|parent| parent.interest > least);
        self.parents.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
        self.parents.truncate(MOST_PARENTS);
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

    /// The child that the draw at `index` is to be, if any. The better children have done than new draws, the more often.
    pub fn child(&mut self, dice: &mut Dice, index: ModelIndex) -> Option<DrawInput> {
        let hoped = self.parents.first()?.interest;
        let share = (1.0 - self.fresh.towards(0.0) / self.varied.towards(hoped))
            .clamp(SHARE_OF_CHILDREN[0], SHARE_OF_CHILDREN[1]);
        (dice.fraction() < share).then_some(())?;
        let mut rest = dice.fraction() * self.parents.iter().map(Parent::weight).sum::<f64>();
        let parent = self.parents.iter_mut().find(|parent| {
            rest -= parent.weight();
            rest <= 0.0
        })?;
        parent.children += 1.0;
        Some(DrawInput { luck: parent.input.luck.twisted(index), kept: parent.input.kept.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Luck, Seed};

    const RARE: ModelIndex = ModelIndex(20);

    /// The children among 400 draws, each of which has the interest that the rule gives it.
    fn children(interest: impl Fn(&DrawInput) -> f64) -> Vec<DrawInput> {
        let mut parents = Parents::default();
        let draw = |index| {
            let fresh = DrawInput { luck: Luck::new(Seed(1), index), kept: None };
            let input = parents.child(&mut fresh.luck.dice("test"), index).unwrap_or(fresh);
            parents.note(&input, interest(&input), Job::default);
            input
        };
        (0..400).map(ModelIndex).map(draw).filter(DrawInput::is_twisted).collect()
    }

    #[test]
    fn a_rare_draw_is_varied_for_as_long_as_that_pays() {
        let paying = children(|input| if input.luck.index() == RARE { 30.0 } else { 0.1 });
        assert!((250..320).contains(&paying.len()), "{}", paying.len());
        assert!(paying.iter().all(|input| input.luck.index() == RARE && input.luck.twists() <= MOST_TWISTS));
        let in_vain = children(|it| if it.luck.index() == RARE && !it.is_twisted() { 10.0 } else { 1.0 });
        assert!((20..130).contains(&in_vain.len()), "{}", in_vain.len());
    }

    #[test]
    fn where_all_draws_are_alike_hardly_any_is_varied() {
        assert!(children(|_| 0.3).is_empty());
        assert!(children(|_| 30.0).len() < 5);
    }

    #[test]
    fn the_job_of_a_parent_is_not_tried_again() {
        let (mut parents, other) = (Parents::default(), Job { model: "other".into(), ..Job::default() });
        parents.note(&DrawInput { luck: Luck::new(Seed(1), RARE), kept: None }, 9.0, Job::default);
        assert_eq!([&Job::default(), &other, &other].map(|job| parents.is_untried(job)), [false, true, false]);
    }
}
