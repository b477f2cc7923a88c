//! Trials that reached a rare part of the change, kept for a supply to vary.
//!
//! Each is first cut down to what reaches that part, so that a variation is likely to touch it.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::campaign::execute::{Builds, Patience, Role};
use crate::campaign::shared::lock;
use crate::campaign::tuning::SHARE_FOR_CUTTING;
use crate::coverage::Sites;
use crate::generate::Luck;
use crate::subject::Halt;
use crate::trial::{AnyTrial, descend};

#[derive(Default)]
pub struct Kept {
    trials: Vec<AnyTrial>,
    /// What they were kept for.
    sites: Sites,
    cutting: Duration,
}

impl Kept {
    /// Every other draw varies a trial, once there is one.
    pub fn pick(&self, luck: &Luck) -> Option<AnyTrial> {
        let mut dice = self.trials.first().map(|_| luck.dice("kept"))?;
        dice.pick(&self.trials).filter(|_| dice.coin()).cloned()
    }

    /// The rare sites that no trial is kept for yet, if there are any, and time to cut one down.
    pub fn claim(&mut self, rare_beyond: impl FnOnce(&Sites) -> Sites, elapsed: Duration) -> Option<Sites> {
        let has_time = self.cutting < elapsed.mul_f64(SHARE_FOR_CUTTING);
        let rare = has_time.then(|| rare_beyond(&self.sites)).filter(|rare| !rare.is_empty())?;
        self.sites.extend(&rare);
        Some(rare)
    }
}

pub fn cut_down(kept: &Mutex<Kept>, builds: &mut Builds, trial: &AnyTrial, rare: &Sites) -> Result<(), Halt> {
    let (started, dialect) = (Instant::now(), builds.dialect(Role::Head));
    let (smallest, cut_short) = descend(trial.clone(), |next| {
        builds.run(Role::Head, &next.job(dialect), Patience::Steady).map(|output| output.sites.covers(rare))
    });
    let mut kept = lock(kept);
    kept.trials.push(smallest);
    kept.cutting += started.elapsed();
    cut_short.map_or(Ok(()), Err)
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
        let picks =
            |kept: &Kept| (0..200).filter_map(|index| kept.pick(&Luck::new(Seed(1), ModelIndex(index)))).count();
        assert_eq!(picks(&Kept::default()), 0);
        let property = Formula::Unary(Unary::Ef, Expr::Accepting).into();
        let question = Question { model: Arc::new(sample_model()), property, options: Options::default() };
        let kept = Kept { trials: vec![Arc::new(Case::refereed(question))], ..Kept::default() };
        assert!((75..125).contains(&picks(&kept)));
    }

    #[test]
    fn cutting_waits_until_the_search_has_had_its_share() {
        let looks = |seconds| {
            let (mut kept, mut looked) = (Kept { cutting: Duration::from_secs(2), ..Kept::default() }, false);
            let look = |_: &Sites| {
                looked = true;
                Sites::default()
            };
            kept.claim(look, Duration::from_secs(seconds));
            looked
        };
        assert_eq!([10, 30].map(looks), [false, true]);
    }
}
