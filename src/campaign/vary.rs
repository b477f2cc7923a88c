//! Drawing from what has reached the change: leads, and programs that are kept to put mistakes into.
//!
//! A kept program is first cut down to what reaches a rare part of the change, so that a mistake is likely to touch it.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::recipe::Recipe;
use super::schedule::{Schedule, Turn};
use super::{Campaign, lock};
use crate::coverage::Sites;
use crate::generate::{Dice, Luck};
use crate::subject::Halt;
use crate::trial::{AnyTrial, descend};

/// The share of one worker's time that may go to cutting trials down.
const SHARE_FOR_CUTTING: f64 = 0.1;

#[derive(Default)]
pub struct Kept {
    trials: Vec<AnyTrial>,
    /// What they were kept for.
    sites: Sites,
    cutting: Duration,
}

impl Kept {
    fn has_time(&self, elapsed: Duration) -> bool {
        self.cutting < elapsed.mul_f64(SHARE_FOR_CUTTING)
    }

    /// Every other draw varies a trial, once there is one.
    fn pick(&self, dice: &mut Dice) -> Option<AnyTrial> {
        dice.pick(&self.trials).filter(|_| dice.coin()).cloned()
    }
}

impl Campaign<'_> {
    /// How to make the draw of a turn: as a variation of a lead, as a mistake in a kept trial, or anew.
    pub(super) fn recipe(&self, turn: &Turn<'_>, luck: &Luck, schedule: &Mutex<Schedule<'_>>) -> Recipe {
        let follow = |_| {
            lock(schedule).leads(turn).follow(&mut luck.dice(&format!("lead of {}", turn.check.name)), luck.index())
        };
        self.aiming().and_then(follow).unwrap_or_else(|| {
            let kept = turn.supply.and_then(|supply| {
                let kept = lock(&self.kept).pick(&mut luck.dice("kept"));
                kept.filter(|kept| supply.varies(kept))
            });
            Recipe { luck: luck.clone(), kept }
        })
    }

    /// Takes a trial that holds, and the sites that it ran. Only a baseline can vouch for a mistake in it.
    pub(super) fn keep(
        &self,
        lab: &mut Lab<'_>,
        trial: &AnyTrial,
        sites: &Sites,
        schedule: &Mutex<Schedule<'_>>,
    ) -> Result<(), Halt> {
        let Some(meter) = self.aiming().filter(|_| lab.has_baseline() && lock(schedule).can_vary(trial)) else {
            return Ok(());
        };
        let rare = {
            let mut kept = lock(&self.kept);
            let rare = meter.rare_part(sites, &kept.sites);
            if rare.is_empty() || !kept.has_time(self.started.elapsed()) {
                return Ok(());
            }
            kept.sites.extend(&rare);
            rare
        };
        let started = Instant::now();
        let (smallest, cut_short) = descend(trial.clone(), |next| {
            self.searching.check()?;
            let job = next.job(lab.dialect(Role::Head));
            lab.run(Role::Head, &job, Patience::Steady).map(|output| output.sites.covers(&rare))
        });
        let mut kept = lock(&self.kept);
        kept.trials.push(smallest);
        kept.cutting += started.elapsed();
        cut_short.map_or(Ok(()), Err)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::check::{Case, sample_model};
    use crate::generate::{ModelIndex, Seed};
    use crate::model::{Expr, Formula, Unary};
    use crate::query::{Options, Question};

    #[test]
    fn half_of_the_draws_stay_fresh() {
        let picks = |kept: &Kept| {
            (0..200).filter_map(|index| kept.pick(&mut Dice::new(Seed(1), ModelIndex(index), "test"))).count()
        };
        assert_eq!(picks(&Kept::default()), 0);
        let property = Formula::Unary(Unary::Ef, Expr::Accepting).into();
        let question = Question { model: Arc::new(sample_model()), property, options: Options::default() };
        let kept = Kept { trials: vec![Arc::new(Case::refereed(question))], ..Kept::default() };
        assert!((75..125).contains(&picks(&kept)));
    }

    #[test]
    fn cutting_waits_until_the_search_has_had_its_share() {
        let kept = Kept { cutting: Duration::from_secs(2), ..Kept::default() };
        assert_eq!([10, 30].map(|seconds| kept.has_time(Duration::from_secs(seconds))), [false, true]);
    }
}
