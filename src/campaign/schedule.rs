//! Which checks run on which model.
//!
//! Each check gets time in proportion to its weight and its yield. The one furthest behind picks the next model,
//! and every check of that specification that is not ahead runs on it too, so that they share answers.

use std::collections::BTreeMap;

use super::Plan;
use crate::check::Check;
use crate::generate::ModelIndex;
use crate::record::{CheckRecord, Counts, Shard};

/// The part of its weight that a check keeps even if it yields nothing.
const FLOOR: f64 = 0.4;
/// How far ahead of the last, in weighted seconds, a check may be and still join in.
const SLACK: f64 = 0.03;
/// Charged for every model, so that a check which never applies cannot hold up the others.
const LEAST_SECONDS: f64 = 0.000_5;

/// One model, and the checks to run on it.
pub struct Round<'a> {
    pub specification: &'a str,
    pub index: ModelIndex,
    /// Each with its slot, and the number of models that it has been dealt, this one included.
    pub checks: Vec<(usize, &'a Check, u64)>,
}

struct Slot<'a> {
    check: &'a Check,
    dealt: u64,
    /// Its time so far, over its claim.
    weighted_seconds: f64,
    counts: Counts,
    refusal: Option<String>,
}

pub struct Schedule<'a> {
    slots: Vec<Slot<'a>>,
    /// By specification, the models drawn so far.
    drawn: BTreeMap<&'a str, u64>,
    shard: Shard,
    max_models: Option<u64>,
    pub verdicts: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(plan: &Plan, checks: &'a [Result<Check, String>]) -> Self {
        let slots = checks
            .iter()
            .flatten()
            .map(|check| Slot { check, dealt: 0, weighted_seconds: 0.0, counts: Counts::default(), refusal: None })
            .collect();
        Self { slots, drawn: BTreeMap::new(), shard: plan.shard, max_models: plan.max_models, verdicts: 0 }
    }

    /// With a number of models to reach, every check runs on every model, so that timing decides nothing.
    pub fn deal(&mut self) -> Option<Round<'a>> {
        let open = self.slots.iter().filter(|slot| self.max_models.is_none_or(|most| slot.dealt < most));
        let last = open.min_by(|a, b| a.weighted_seconds.total_cmp(&b.weighted_seconds))?;
        let (specification, horizon) = (last.check.models.as_str(), last.weighted_seconds + SLACK);
        let drawn = self.drawn.entry(specification).or_default();
        let index = ModelIndex(self.shard.index(*drawn));
        *drawn += 1;
        let mut checks = Vec::new();
        for (position, slot) in self.slots.iter_mut().enumerate() {
            if slot.check.models == specification && (self.max_models.is_some() || slot.weighted_seconds <= horizon) {
                slot.dealt += 1;
                checks.push((position, slot.check, slot.dealt));
            }
        }
        Some(Round { specification, index, checks })
    }

    pub fn account(&mut self, position: usize, counts: Counts, refusal: Option<String>) {
        let slot = &mut self.slots[position];
        slot.counts += counts;
        slot.refusal = slot.refusal.take().or(refusal);
        self.verdicts += counts.conclusive;
        // A trivial verdict yields little, and so does one more failure of a cause that is already met.
        let Counts { models, conclusive, trivial, failures, .. } = slot.counts;
        let informative = (conclusive.saturating_sub(trivial + failures) + 1) as f64 / (models + 1) as f64;
        slot.weighted_seconds +=
            counts.seconds.max(LEAST_SECONDS) / (slot.check.weight * (FLOOR + (1.0 - FLOOR) * informative));
    }

    pub fn report(&self, records: &mut [CheckRecord]) {
        for slot in &self.slots {
            for record in records.iter_mut().filter(|record| record.name == slot.check.name) {
                (record.counts, record.refusal) = (slot.counts, slot.refusal.clone());
            }
        }
    }
}
