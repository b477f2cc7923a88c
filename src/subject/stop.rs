//! When to give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Halt;

/// A deadline, and a flag that a signal handler can raise.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    interrupted: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.interrupted.clone()
    }

    /// The same flag, with a deadline no later than this one's.
    #[must_use]
    pub fn within(&self, time: Duration) -> Self {
        Self {
            interrupted: self.flag(),
            deadline: Instant::now().checked_add(time).into_iter().chain(self.deadline).min(),
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub fn check(&self) -> Result<(), Halt> {
        if self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Halt::Stopped)
        } else {
            Ok(())
        }
    }
}
