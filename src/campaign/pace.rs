//! Time limits, derived from the run times seen.

use std::time::Duration;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::subject::Limits;

const WINDOW: usize = 64;
/// The first guess at the usual time is a high one, so it is corrected early.
const FIRST_WINDOW: usize = 9;

/// How long to wait for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Patience {
    /// For the search: a few times the usual run.
    Quick,
    /// For shrinking, and for comparing with the baseline.
    Steady,
    /// For the occasional slow model.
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
    /// For a user's model, which may be far slower than a random one.
    pub floor: Duration,
}

impl Default for Pace {
    fn default() -> Self {
        Self { recent: Vec::new(), window: FIRST_WINDOW, usual: Duration::from_millis(25), floor: Duration::ZERO }
    }
}

impl Pace {
    /// Takes the CPU time of a run that finished.
    pub fn observe(&mut self, cpu: Duration) {
        self.recent.push(cpu);
        if self.recent.len() == self.window {
            self.recent.sort();
            (self.usual, self.window) = (self.recent[self.window / 2], WINDOW);
            self.recent.clear();
        }
    }

    pub fn limits(&self, patience: Patience) -> Limits {
        let quick = self.usual * 3 + Duration::from_millis(3);
        let cpu = match patience {
            Patience::Quick => quick,
            Patience::Steady => quick * 3,
            Patience::Long => quick * 20,
            Patience::Generous | Patience::Fresh | Patience::Shaken(_) => (quick * 4).max(Duration::from_secs(1)),
        };
        let cpu = cpu.max(self.floor);
        Limits { cpu, wall: cpu * 3 + Duration::from_millis(500) }
    }
}

/// The CPU time of this process so far, without its children.
pub fn own_cpu() -> Duration {
    let micros = getrusage(UsageWho::RUSAGE_SELF)
        .map_or(0, |usage| (usage.user_time() + usage.system_time()).num_microseconds());
    Duration::from_micros(micros.unsigned_abs())
}
