//! What coverage teaches: which checks and draws to favour, and which to vary. Without changed lines it only counts.

mod aim;
mod kept;
mod parents;

use std::sync::Mutex;

use self::aim::Reach;
use self::kept::Kept;
use self::parents::Parents;
use super::execute::Builds;
use super::shared::{Shared, lock};
use crate::coverage::Sites;
use crate::generate::Luck;
use crate::model::Dialect;
use crate::subject::Halt;
use crate::trial::{AnyTrial, DrawInput, Source, ingredients};

/// A trial that has run.
pub struct Lesson<'a> {
    pub input: &'a DrawInput,
    pub trial: &'a AnyTrial,
    pub sites: &'a Sites,
    /// Whether it was judged or compared.
    pub tested: bool,
    /// What it adds to its interest that the builds went different ways.
    pub divergence: f64,
    /// The seconds that it took to draw, and in all.
    pub drawing: f64,
    pub seconds: f64,
}

struct Learnt {
    weight: f64,
    reach: Reach,
    parents: Parents,
}

pub struct Feedback {
    /// One for each source.
    learnt: Mutex<Vec<Learnt>>,
    kept: Mutex<Kept>,
}

impl Feedback {
    pub fn new(sources: &[Source]) -> Self {
        let blank = |source: &Source| Learnt {
            weight: source.check.weight,
            reach: Reach::default(),
            parents: Parents::default(),
        };
        Self { learnt: Mutex::new(sources.iter().map(blank).collect()), kept: Mutex::default() }
    }

    /// `None` where there is nothing to aim at.
    fn of<T>(&self, shared: &Shared<'_>, position: usize, ask: impl FnOnce(&mut Learnt) -> T) -> Option<T> {
        shared.aiming().and_then(|_| lock(&self.learnt).get_mut(position).map(ask))
    }

    /// How to make the next draw of a source: as the child of a parent, from a kept trial, or anew.
    pub fn next_input(&self, shared: &Shared<'_>, position: usize, source: &Source, luck: &Luck) -> DrawInput {
        let dice = || luck.dice(&format!("child in {}", source.check.name));
        self.of(shared, position, |learnt| learnt.parents.child(&mut dice(), luck.index())).flatten().unwrap_or_else(
            || {
                let kept = lock(&self.kept).pick(luck).filter(|kept| source.varies(kept));
                DrawInput { luck: luck.clone(), kept }
            },
        )
    }

    pub fn is_promising(&self, shared: &Shared<'_>, position: usize, input: &DrawInput, trial: &AnyTrial) -> bool {
        if shared.aiming().is_none() {
            return true;
        }
        let promising = if input.is_twisted() {
            let job = trial.job(Dialect::Current);
            self.of(shared, position, |learnt| learnt.parents.is_untried(&job))
        } else {
            let (ingredients, throw) = (ingredients(trial), input.luck.dice("aim").fraction());
            self.of(shared, position, |learnt| throw < learnt.reach.chance(&ingredients))
        };
        promising.unwrap_or(true)
    }

    pub fn learn(&self, shared: &Shared<'_>, position: usize, lesson: &Lesson<'_>) {
        let interest = shared.aiming().map(|meter| meter.interest(lesson.sites) + lesson.divergence);
        shared.setup.meter.iter().filter(|_| lesson.tested).for_each(|meter| meter.credit(lesson.sites));
        let Some(interest) = interest.map(|interest| if lesson.tested { interest } else { 0.0 }) else { return };
        let ingredients = ingredients(lesson.trial);
        self.of(shared, position, |Learnt { reach, parents, .. }| {
            parents.note(lesson.input, interest, || lesson.trial.job(Dialect::Current));
            reach.note(&ingredients, interest);
            reach.note_cost(lesson.drawing, lesson.seconds);
        });
    }

    /// By how much to multiply the weight of a source.
    pub fn favour(&self, position: usize) -> f64 {
        let learnt = lock(&self.learnt);
        let all = learnt.iter().map(|learnt| (learnt.weight, learnt.reach.promise()));
        learnt.get(position).map_or(1.0, |own| aim::favour(own.reach.promise(), all))
    }

    /// Takes a trial that holds. What a supply makes of it may only be judged beside a baseline.
    pub fn keep(
        &self,
        shared: &Shared<'_>,
        builds: &mut Builds,
        sources: &[Source],
        trial: &AnyTrial,
        sites: &Sites,
    ) -> Result<(), Halt> {
        let is_of_use = |_: &_| builds.has_baseline() && sources.iter().any(|source| source.varies(trial));
        let Some(meter) = shared.aiming().filter(is_of_use) else { return Ok(()) };
        let rare = lock(&self.kept).claim(|known| meter.rare_part(sites, known), shared.elapsed());
        rare.map_or(Ok(()), |rare| kept::cut_down(&self.kept, builds, trial, &rare))
    }
}
