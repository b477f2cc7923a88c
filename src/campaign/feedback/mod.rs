//! What coverage teaches: which checks to favour, and which trials to vary. Without changed lines it only counts.

mod aim;
mod kept;

use std::sync::Mutex;

use self::aim::Reach;
use self::kept::Kept;
use super::execute::Builds;
use super::shared::{Shared, lock};
use crate::coverage::Sites;
use crate::generate::Luck;
use crate::subject::Halt;
use crate::trial::{AnyTrial, Source};

pub struct Feedback {
    /// One for each source.
    reaches: Mutex<Vec<Reach>>,
    kept: Mutex<Kept>,
}

impl Feedback {
    pub fn new(sources: &[Source]) -> Self {
        let reaches = sources.iter().map(|source| Reach::new(source.check.weight));
        Self { reaches: Mutex::new(reaches.collect()), kept: Mutex::default() }
    }

    /// The trial that this draw is to vary, if any.
    pub fn pick_kept(&self, source: &Source, luck: Luck) -> Option<AnyTrial> {
        lock(&self.kept).pick(&luck).filter(|kept| source.varies(kept))
    }

    /// Takes a trial that has run. It has `tested` its sites if it was judged or compared.
    pub fn learn(&self, shared: &Shared<'_>, position: usize, tested: Option<&Sites>, seconds: f64) {
        let interest = shared.aiming().map(|meter| tested.map_or(0.0, |sites| meter.interest(sites)));
        shared.setup.meter.iter().zip(tested).for_each(|(meter, sites)| meter.credit(sites));
        if let Some((interest, reach)) = interest.zip(lock(&self.reaches).get_mut(position)) {
            reach.note(interest, seconds);
        }
    }

    /// By how much to multiply the weight of a source.
    pub fn favour(&self, position: usize) -> f64 {
        aim::favour(position, &lock(&self.reaches))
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
