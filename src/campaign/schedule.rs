//! Which checks run on which model.
//!
//! Each check gets time in proportion to its weight, its yield, and how much of the change it reaches. The one furthest
//! behind picks the next model, and every check of that specification that is not ahead runs on it too, so that they share answers.

use std::collections::BTreeMap;
use std::ops::Range;

use super::aim::{Reach, favour};
use super::leads::Leads;
use super::steer::{Course, Detour};
use super::supplies::Supplies;
use super::{Plan, Session};
use crate::check::Check;
use crate::generate::{ModelIndex, Specification};
use crate::record::{CheckRecord, Counts, Shard};
use crate::trial::{AnyTrial, Supply};

/// The part of its weight that a check keeps even if it yields nothing.
const FLOOR: f64 = 0.4;
/// How far ahead of the last, in weighted seconds, a check may be and still join in.
const SLACK: f64 = 0.03;
/// Charged for every model, so that a check which never applies cannot hold up the others.
const LEAST_SECONDS: f64 = 0.000_2;
/// A check that is steered still gets one plain model in this many, where the old failure may hide a new one.
const PLAIN_EVERY: u64 = 8;
const SHORTEST_STINT: u64 = 2;
/// A check without a verdict goes first for this many models, so that bad luck cannot leave it untested.
const MODELS_FOR_A_FIRST_VERDICT: u64 = 48;

/// One check's turn.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    pub slot: usize,
    pub check: &'a Check,
    pub supply: Option<&'a dyn Supply>,
    /// The number of models that it has been dealt, this one included.
    pub ordinal: u64,
    pub detour: Option<Detour>,
    /// Whether to pass over a draw that has all that an old failure needs.
    pub steered: bool,
}

/// One index of one specification, and the checks to run on it. Those on the same detour stand together.
pub struct Round<'a> {
    pub specification: &'a Specification,
    pub index: ModelIndex,
    pub turns: Vec<Turn<'a>>,
}

/// The draws of one check that are kept for one worker. They share their options, and so a snapshot.
#[derive(Default)]
pub struct Stint {
    slot: usize,
    draws: Range<u64>,
}

struct Slot<'a> {
    check: &'a Check,
    supply: Option<&'a dyn Supply>,
    specification: &'a Specification,
    dealt: u64,
    /// Its time so far, over its claim.
    weighted_seconds: f64,
    counts: Counts,
    refusal: Option<String>,
    course: Course,
    reach: Reach,
    leads: Leads,
}

impl<'a> Slot<'a> {
    /// Checks with the same stream share their models. One that draws its own trials shares with none.
    fn stream(&self) -> (&'a str, bool) {
        if self.supply.is_some() { (&self.check.name.0, true) } else { (&self.check.models, false) }
    }

    fn can_wait(&self) -> bool {
        self.counts.conclusive > 0 || self.dealt >= MODELS_FOR_A_FIRST_VERDICT
    }
}

pub struct Schedule<'a> {
    slots: Vec<Slot<'a>>,
    /// By stream, the models drawn so far.
    drawn: BTreeMap<(&'a str, bool), u64>,
    shard: Shard,
    max_models: Option<u64>,
    pub verdicts: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(plan: &'a Plan, session: &'a Session, supplies: &'a Supplies) -> Self {
        let slot = |check: &'a Check| {
            Some(Slot {
                check,
                supply: supplies.of(check),
                specification: plan.config.models.get(&check.models)?,
                dealt: 0,
                weighted_seconds: 0.0,
                counts: Counts::default(),
                refusal: None,
                course: Course::default(),
                reach: Reach::default(),
                leads: Leads::default(),
            })
        };
        let slots = session.checks.iter().flat_map(|check| supplies.usable(check)).filter_map(slot).collect();
        Self { slots, drawn: BTreeMap::new(), shard: plan.shard, max_models: plan.max_models, verdicts: 0 }
    }

    /// With a number of models to reach, every check runs on every model, so that timing decides nothing.
    pub fn deal(&mut self, stint: &mut Stint) -> Option<Round<'a>> {
        if stint.draws.is_empty() {
            *stint = self.next_stint()?;
        }
        let (last, index) = (self.slots.get(stint.slot)?, ModelIndex(self.shard.index(stint.draws.next()?)));
        let (stream, specification, horizon) = (last.stream(), last.specification, last.weighted_seconds + SLACK);
        let mut turns = Vec::new();
        for (position, slot) in self.slots.iter_mut().enumerate() {
            if slot.stream() == stream && (self.max_models.is_some() || slot.weighted_seconds <= horizon) {
                slot.dealt += 1;
                let steered = slot.course.eaten && !slot.dealt.is_multiple_of(PLAIN_EVERY);
                let detour = slot.course.detour().filter(|_| steered);
                turns.push(Turn {
                    slot: position,
                    check: slot.check,
                    supply: slot.supply,
                    ordinal: slot.dealt,
                    detour,
                    steered,
                });
            }
        }
        turns.sort_by_key(|turn| turn.detour);
        Some(Round { specification, index, turns })
    }

    fn next_stint(&mut self) -> Option<Stint> {
        let open =
            self.slots.iter().enumerate().filter(|(_, slot)| self.max_models.is_none_or(|most| slot.dealt < most));
        let (position, last) = open.min_by(|(_, a), (_, b)| {
            a.can_wait().cmp(&b.can_wait()).then(a.weighted_seconds.total_cmp(&b.weighted_seconds))
        })?;
        let block = last.supply.filter(|_| self.max_models.is_none()).map_or(1, Supply::draws_in_a_block);
        let drawn = self.drawn.entry(last.stream()).or_default();
        // The first are short, so that every check soon has its turn.
        let first = std::mem::replace(drawn, *drawn + block.min(SHORTEST_STINT.max(*drawn)));
        Some(Stint { slot: position, draws: first..*drawn })
    }

    /// Whether any check can vary the trial.
    pub fn can_vary(&self, trial: &AnyTrial) -> bool {
        self.slots.iter().flat_map(|slot| slot.supply).any(|supply| supply.varies(trial))
    }

    pub fn reach(&mut self, turn: &Turn<'_>) -> &mut Reach {
        &mut self.slots[turn.slot].reach
    }

    pub fn leads(&mut self, turn: &Turn<'_>) -> &mut Leads {
        &mut self.slots[turn.slot].leads
    }

    pub fn account(&mut self, turn: &Turn<'_>, counts: Counts, refusal: Option<String>) {
        let reaches = self.slots.iter().map(|slot| (slot.check.weight, slot.reach.promise()));
        let favour = favour(self.slots[turn.slot].reach.promise(), reaches);
        let proven = self.slots.iter().find_map(|slot| slot.course.proven());
        let slot = &mut self.slots[turn.slot];
        slot.counts += counts;
        slot.refusal = slot.refusal.take().or(refusal);
        self.verdicts += counts.conclusive;
        if counts.conclusive + counts.failures > 0 {
            slot.course.note(turn.detour, counts.failures > 0, slot.specification, proven);
        }
        let informative =
            (slot.counts.conclusive.saturating_sub(slot.counts.trivial) + 1) as f64 / (slot.counts.models + 1) as f64;
        let claim = slot.check.weight * favour * (FLOOR + (1.0 - FLOOR) * informative);
        slot.weighted_seconds += counts.seconds.max(LEAST_SECONDS) / claim;
    }

    /// The number of models that the check furthest behind was dealt.
    pub fn fewest_models(&self) -> Option<u64> {
        self.slots.iter().map(|slot| slot.dealt).min()
    }

    /// Which checks were steered round what, in a sentence for each detour.
    pub fn detours(&self) -> impl Iterator<Item = String> {
        let mut taken: BTreeMap<Detour, Vec<String>> = BTreeMap::new();
        for (slot, detour) in self.slots.iter().filter_map(|slot| Some((slot, slot.course.detour()?))) {
            taken.entry(detour).or_default().push(format!("`{}`", slot.check.name));
        }
        taken.into_iter().map(|(detour, checks)| {
            format!(
                "failures ate most cases of {}, so their models mostly went without {}",
                checks.join(", "),
                detour.avoids()
            )
        })
    }

    pub fn report(&self, records: &mut [CheckRecord]) {
        for slot in &self.slots {
            for record in records.iter_mut().filter(|record| record.name == slot.check.name) {
                (record.counts, record.refusal) = (slot.counts, slot.refusal.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;
    use std::path::PathBuf;
    use std::time::Duration;

    use super::*;
    use crate::config::Config;
    use crate::generate::Seed;
    use crate::model::Dialect;
    use crate::subject::{Executor, Subject};
    use crate::trial::Draw;

    struct InBlocks;

    impl Supply for InBlocks {
        fn draw(&self, _: &Draw<'_>) -> Option<AnyTrial> {
            None
        }

        fn draws_in_a_block(&self) -> u64 {
            16
        }
    }

    /// So many checks, each with a stream of its own.
    fn checks(count: usize) -> (Plan, Session, Supplies) {
        let (config, jobs) = (Config::built_in().unwrap(), NonZeroUsize::MIN);
        let (program, version) = (PathBuf::new().into(), Default::default());
        let head = Subject { program, version, dialect: Dialect::Current, executor: Executor::Spawn };
        let checks: Vec<Check> = config.checks.iter().take(count).cloned().collect();
        let supplies =
            checks.iter().map(|check| (check.name.clone(), Ok(Box::new(InBlocks) as Box<dyn Supply>))).collect();
        let session =
            Session { head, baseline: None, checks: checks.into_iter().map(Ok).collect(), warnings: Vec::new() };
        let plan = Plan { config, seed: Seed(1), budget: Duration::ZERO, max_models: None, jobs, shard: Shard::WHOLE };
        (plan, session, Supplies(supplies))
    }

    #[test]
    fn a_worker_keeps_a_block_of_draws_and_the_first_blocks_are_short() {
        let (plan, session, supplies) = checks(1);
        let mut schedule = Schedule::new(&plan, &session, &supplies);
        let stints = [(); 6].map(|()| schedule.next_stint().unwrap().draws);
        assert_eq!(stints, [0..2, 2..4, 4..8, 8..16, 16..32, 32..48]);
    }

    #[test]
    fn a_check_without_a_verdict_goes_first_but_not_for_ever() {
        let (plan, session, supplies) = checks(2);
        let (mut schedule, mut stint, mut dealt) =
            (Schedule::new(&plan, &session, &supplies), Stint::default(), Vec::new());
        for _ in 0..100 {
            let turn = schedule.deal(&mut stint).unwrap().turns[0];
            let counts = match turn.slot {
                0 => Counts { models: 1, conclusive: 1, ..Counts::default() },
                _ => Counts { models: 1, seconds: 1.0, ..Counts::default() },
            };
            schedule.account(&turn, counts, None);
            dealt.push(turn.slot);
        }
        let runs: Vec<usize> = dealt.chunk_by(|a, b| a == b).map(<[usize]>::len).collect();
        assert_eq!(runs, [2, 48, 50]);
    }
}
