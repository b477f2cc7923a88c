//! What a change does to each algorithm, for better and for worse.

use std::collections::BTreeMap;

use crate::triage::Family;

#[derive(Clone, Copy, Default)]
struct Tally {
    better: u64,
    worse: u64,
    /// The baseline has a bug of which the head shows no trace.
    cured: bool,
}

#[derive(Default)]
pub struct Balance(BTreeMap<Family, Tally>);

impl Balance {
    pub fn credit(&mut self, family: Family, cured: bool) {
        let tally = self.0.entry(family).or_default();
        tally.better += 1;
        tally.cured |= cured;
    }

    pub fn debit(&mut self, family: Family) {
        self.0.entry(family).or_default().worse += 1;
    }

    pub fn worsened(&self, family: Family) -> u64 {
        self.0.get(&family).map_or(0, |tally| tally.worse)
    }

    /// A regression may put a few answers right by luck, but it cures no bug and spoils more.
    pub fn has_improved(&self, family: Family) -> bool {
        self.0.get(&family).is_some_and(|tally| tally.cured || tally.better > tally.worse)
    }
}
