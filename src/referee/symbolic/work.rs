//! The budget of the symbolic referee. It counts work, so that a verdict is the same on every machine.

use std::cell::Cell;

use crate::referee::Declined;

/// Numbers that the shapes of one question may hold between them: about 600 MB.
const MOST_NUMBERS_KEPT: usize = 75_000_000;
/// Steps between two looks at whether the caller still wants the answer.
const STEPS_UNINTERRUPTED: u64 = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Declined(Declined),
    /// The model needs polyhedra.
    NotAZone,
}

/// Also for a number that outgrows 64 bits.
pub const TOO_LARGE: Obstacle = Obstacle::Declined(Declined::TooLarge);

pub type Attempt<T> = Result<T, Obstacle>;

impl From<Declined> for Obstacle {
    fn from(declined: Declined) -> Self {
        Self::Declined(declined)
    }
}

/// A step is about one operation on one number.
pub(crate) struct Work<'a> {
    limit: u64,
    spent: Cell<u64>,
    kept: Cell<usize>,
    interrupted: &'a dyn Fn() -> bool,
}

impl<'a> Work<'a> {
    pub fn new(steps: u64) -> Self {
        Self::unless(steps, &|| false)
    }

    pub fn unless(steps: u64, interrupted: &'a dyn Fn() -> bool) -> Self {
        Self { limit: steps, spent: Cell::new(0), kept: Cell::new(0), interrupted }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub(super) fn spend(&self, steps: usize) -> Attempt<()> {
        let before = self.spent.get();
        let after = before.saturating_add(steps as u64);
        self.spent.set(after);
        let look = before / STEPS_UNINTERRUPTED != after / STEPS_UNINTERRUPTED;
        if after > self.limit || look && (self.interrupted)() { Err(TOO_LARGE) } else { Ok(()) }
    }

    /// Counts numbers that stay in memory.
    pub(super) fn keep(&self, numbers: usize) -> Attempt<()> {
        self.kept.set(self.kept.get() + numbers);
        if self.kept.get() > MOST_NUMBERS_KEPT { Err(TOO_LARGE) } else { Ok(()) }
    }
}
