//! Time limits, derived from the run times seen.

use std::time::Duration;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::referee::Effort;
use crate::subject::{Executor, Limits};
use crate::trial::Terms;

const WINDOW: usize = 64;
/// The first guess at the usual time is a high one, so it is corrected early.
const FIRST_WINDOW: usize = 9;

/// How long to wait for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Patience {
    /// For the search: a few times the usual run.
    Quick,
    /// For the small questions with which a supply finds out what a binary has.
    Probing,
    /// For shrinking, and for comparing with the baseline.
    Steady,
    /// For a run that only the baseline has finished.
    Long,
    /// For replays.
    Generous,
    /// For confirmation: generous, and in a fresh process whatever is cached.
    Fresh,
    /// Like `Fresh`, with another setting of the garbage collector.
    Shaken(u8),
}

pub struct Pace {
    recent: Vec<Duration>,
    window: usize,
    usual: Duration,
}

impl Pace {
    /// The runs of a binary that can be measured are forks, which skip its start-up.
    pub fn new(is_measured: bool) -> Self {
        let usual = Duration::from_millis(if is_measured { 8 } else { 25 });
        Self { recent: Vec::new(), window: FIRST_WINDOW, usual }
    }

    /// Takes the CPU time of a run that finished.
    pub fn observe(&mut self, cpu: Duration) {
        self.recent.push(cpu);
        if self.recent.len() == self.window {
            self.recent.sort();
            // Where small and large runs mix, the median alone gives a limit that only the small ones meet, and so stays small.
            let (median, high) = (self.recent[self.window / 2], self.recent[self.window * 9 / 10]);
            (self.usual, self.window) = (median.max(high / 2), WINDOW);
            self.recent.clear();
        }
    }

    /// No run gets less than `least`.
    pub fn terms(&self, patience: Patience, least: Duration) -> Terms {
        let limits = |patience| {
            let cpu = self.limit(patience).max(least);
            Limits { cpu, wall: cpu.saturating_mul(3).saturating_add(Duration::from_millis(500)) }
        };
        let (effort, afresh) = match patience {
            Patience::Quick | Patience::Long => (Effort::QUICK, None),
            Patience::Probing | Patience::Steady => (Effort::CAREFUL, None),
            Patience::Generous => (Effort::THOROUGH, None),
            Patience::Fresh => (Effort::THOROUGH, Some(Executor::Spawn)),
            Patience::Shaken(round) => (Effort::THOROUGH, Some(Executor::Shaken(round))),
        };
        Terms { limits: limits(patience), brief: limits(Patience::Quick), afresh, effort }
    }

    fn limit(&self, patience: Patience) -> Duration {
        let quick = self.usual * 3 + Duration::from_millis(3);
        match patience {
            Patience::Quick => quick,
            Patience::Probing => self.usual * 8,
            Patience::Steady => quick * 3,
            Patience::Long => quick * 20,
            Patience::Generous | Patience::Fresh | Patience::Shaken(_) => (quick * 4).max(Duration::from_secs(1)),
        }
    }
}

/// The CPU time of this process so far, without its children.
pub fn own_cpu() -> Duration {
    let micros = getrusage(UsageWho::RUSAGE_SELF)
        .map_or(0, |usage| (usage.user_time() + usage.system_time()).num_microseconds());
    Duration::from_micros(micros.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_small_runs_do_not_shut_out_the_large_ones() {
        let mut pace = Pace::new(true);
        (0..FIRST_WINDOW).for_each(|_| pace.observe(Duration::from_millis(1)));
        for cpu in [1, 1, 1, 1, 1, 1, 1, 4, 6, 9, 14].repeat(40).into_iter().map(Duration::from_millis) {
            if cpu <= pace.limit(Patience::Quick) {
                pace.observe(cpu);
            }
        }
        assert!((14..30).contains(&pace.limit(Patience::Quick).as_millis()));
    }
}
