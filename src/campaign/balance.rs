//! How many answers of each algorithm a change puts right, and how many it gets wrong.

use std::collections::BTreeMap;

use crate::triage::Family;

#[derive(Clone, Copy, Default)]
struct Tally {
    better: u64,
    worse: u64,
}

#[derive(Default)]
pub struct Balance(BTreeMap<Family, Tally>);

impl Balance {
    pub fn credit(&mut self, family: Family) {
        self.0.entry(family).or_default().better += 1;
    }

    pub fn debit(&mut self, family: Family) {
        self.0.entry(family).or_default().worse += 1;
    }

    pub fn worsened(&self, family: Family) -> u64 {
        self.0.get(&family).map_or(0, |tally| tally.worse)
    }

    /// A regression puts a few answers right by luck, but spoils more.
    pub fn has_improved(&self, family: Family) -> bool {
        self.0.get(&family).is_some_and(|tally| tally.better > tally.worse)
    }
}
