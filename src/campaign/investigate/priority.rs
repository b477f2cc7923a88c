//! Which failures are worth the time of a diagnosis, and of shrinking.

use std::time::Duration;

use crate::campaign::tuning::{
    MOST_IN_VAIN, SHARE_AFTER_MANY_IN_VAIN, SHARE_FOR_THE_FAMILIAR, SHARE_FOR_THE_OLD, SHARE_FOR_THE_OLD_IN_A_CHANGE,
    SHARE_FOR_THEIR_CURES,
};
use crate::record::Baseline;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Step {
    #[default]
    Diagnosing,
    Shrinking,
}

/// What is known of a failure that is not yet shrunk.
#[derive(Clone, Copy)]
pub struct Look {
    pub baseline: Baseline,
    /// It looks like one that is noted.
    pub familiar: bool,
    /// But none of those has just its options.
    pub has_new_options: bool,
    /// The shrinks of its like that brought nothing new.
    pub in_vain: u32,
    /// No bug of its algorithm is noted.
    pub first_of_its_algorithm: bool,
    /// It may show that a failure of unknown age is old, or that a bug whose witness passes is not fixed.
    pub may_settle_another: bool,
    /// Old bugs are of no use to this run: it is about one change, or has not yet replayed the known ones.
    pub only_new_matters: bool,
}

/// The time of all workers. That on familiar failures is kept apart, or a run with many new causes would never look behind an old one.
#[derive(Default)]
pub struct Priorities {
    on_failures: Duration,
    diagnosing_familiar: Duration,
    shrinking_familiar: Duration,
}

impl Priorities {
    /// `familiar` is the last step of a failure that looked known.
    pub fn charge(&mut self, familiar: Option<Step>, time: Duration) {
        self.on_failures += time;
        match familiar {
            Some(Step::Diagnosing) => self.diagnosing_familiar += time,
            Some(Step::Shrinking) => self.shrinking_familiar += time,
            None => {}
        }
    }

    /// A failure that may colour the run is shrunk at once. Others are shrunk while that has taken a small
    /// share of the time, and less often the more such shrinks have been in vain.
    pub fn deserves(&self, step: Step, look: &Look, in_all: Duration) -> bool {
        let familiar = look.familiar && !look.has_new_options;
        let share = if familiar { self.shrinking_familiar } else { self.on_failures }.div_duration_f64(in_all);
        let on_failures = self.on_failures.div_duration_f64(in_all);
        let in_vain = f64::from(look.in_vain);
        let deserves_shrinking = match (look.baseline, familiar) {
            (Baseline::Same, _) if look.may_settle_another => in_vain < MOST_IN_VAIN && on_failures < SHARE_FOR_THE_OLD,
            (Baseline::Same, true) => false,
            (Baseline::Same, false) if look.only_new_matters => share < SHARE_FOR_THE_OLD_IN_A_CHANGE,
            (Baseline::Same, false) => look.first_of_its_algorithm || share < SHARE_FOR_THE_OLD / (1.0 + in_vain),
            (Baseline::Right, false) => true,
            (_, false) => in_vain < MOST_IN_VAIN || share < SHARE_AFTER_MANY_IN_VAIN,
            (_, true) => share < SHARE_FOR_THE_FAMILIAR / (1.0 + in_vain / 4.0),
        };
        deserves_shrinking
            || (step, familiar) == (Step::Diagnosing, true)
                && look.baseline != Baseline::Same
                && self.diagnosing_familiar.div_duration_f64(in_all) < SHARE_FOR_THEIR_CURES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FAMILIAR: Look = Look {
        baseline: Baseline::Absent,
        familiar: true,
        has_new_options: false,
        in_vain: 0,
        first_of_its_algorithm: false,
        may_settle_another: false,
        only_new_matters: true,
    };

    /// Of 100 seconds, 20 went to failures, and these to diagnosing and to shrinking familiar ones.
    fn deserves(look: Look, seconds: [u64; 2]) -> [bool; 2] {
        let [diagnosing_familiar, shrinking_familiar] = seconds.map(Duration::from_secs);
        let priorities = Priorities { on_failures: Duration::from_secs(20), diagnosing_familiar, shrinking_familiar };
        [Step::Diagnosing, Step::Shrinking].map(|step| priorities.deserves(step, &look, Duration::from_secs(100)))
    }

    #[test]
    fn familiar_failures_have_shares_of_their_own() {
        let without_a_baseline = [[9, 0], [0, 9], [9, 9]].map(|seconds| deserves(FAMILIAR, seconds));
        assert_eq!(without_a_baseline, [[true, true], [true, false], [false, false]]);
    }

    #[test]
    fn an_old_failure_is_shrunk_out_of_turn_only_to_settle_another() {
        let old = Look { baseline: Baseline::Same, familiar: false, ..FAMILIAR };
        assert_eq!(deserves(old, [0, 0]), [false; 2]);
        assert_eq!(deserves(Look { may_settle_another: true, ..old }, [0, 0]), [true; 2]);
        assert_eq!(deserves(Look { baseline: Baseline::Right, ..old }, [9, 9]), [true; 2]);
    }
}
