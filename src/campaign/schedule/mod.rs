//! Which checks run on which model.
//!
//! Each check gets time in proportion to its weight, and to how much of the change it reaches. The one furthest
//! behind picks the next model, and every check of its stream that is not ahead runs on it too, so that they share answers.

mod avoid;

use std::collections::BTreeMap;

use self::avoid::{Avoidance, Omission};
use super::Plan;
use super::tuning::{LEAST_SECONDS, LONGEST_LEAD, MODELS_FOR_A_FIRST_VERDICT, PLAIN_EVERY, SLACK};
use crate::check::CheckName;
use crate::generate::{ModelIndex, Specification};
use crate::record::{CheckRecord, Counts, Shard};
use crate::trial::Source;

/// One check's part in a round.
#[derive(Clone, Copy)]
pub struct Turn {
    /// The position of its source.
    pub source: usize,
    /// The number of models that it has been dealt, this one included.
    pub ordinal: u64,
    pub omission: Option<Omission>,
    /// Whether to pass over a draw that has all that an old failure needs.
    pub avoids_triggers: bool,
}

/// The checks that share their models, by the position of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stream(usize);

/// One index of one specification, and the checks to run on it. Those with the same omission stand together.
pub struct Deal<'a> {
    pub stream: Stream,
    pub specification: &'a Specification,
    pub index: ModelIndex,
    pub turns: Vec<Turn>,
}

#[derive(Clone, Copy)]
enum Claim {
    Weight(f64),
    /// Of the whole time.
    Share(f64),
}

struct Slot<'a> {
    source: usize,
    name: CheckName,
    claim: Claim,
    stream: Stream,
    specification: &'a Specification,
    dealt: u64,
    /// Its time so far, over its claim.
    weighted_seconds: f64,
    counts: Counts,
    refusal: Option<String>,
    avoidance: Avoidance,
}

impl Slot<'_> {
    fn can_wait(&self) -> bool {
        self.counts.conclusive > 0 || self.dealt >= MODELS_FOR_A_FIRST_VERDICT
    }

    fn next_turn(&mut self) -> Turn {
        self.dealt += 1;
        let avoids_triggers = self.avoidance.eaten && !self.dealt.is_multiple_of(PLAIN_EVERY);
        let omission = self.avoidance.omission().filter(|_| avoids_triggers);
        Turn { source: self.source, ordinal: self.dealt, omission, avoids_triggers }
    }
}

pub struct Schedule<'a> {
    slots: Vec<Slot<'a>>,
    /// By stream, the models drawn so far.
    drawn: BTreeMap<Stream, u64>,
    shard: Shard,
    max_models: Option<u64>,
    pub verdicts: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(plan: &'a Plan, sources: &[Source]) -> Self {
        let slot = |(position, source): (usize, &Source)| {
            let share = source.supply.as_ref().and_then(|supply| supply.share());
            Some(Slot {
                source: position,
                name: source.check.name.clone(),
                claim: share.map_or(Claim::Weight(source.check.weight), Claim::Share),
                stream: Stream(sources.iter().position(|other| other.stream() == source.stream())?),
                specification: plan.config.models.get(&source.check.models)?,
                dealt: 0,
                weighted_seconds: 0.0,
                counts: Counts::default(),
                refusal: None,
                avoidance: Avoidance::default(),
            })
        };
        let slots = sources.iter().enumerate().filter_map(slot).collect();
        Self { slots, drawn: BTreeMap::new(), shard: plan.shard, max_models: plan.max_models, verdicts: 0 }
    }

    /// With a number of models to reach, every check runs on every model, so that timing decides nothing.
    /// A worker stays with its `earlier` stream for up to twice the time of the last, since that keeps its code in the caches.
    pub fn deal(&mut self, earlier: Option<Stream>) -> Option<Deal<'a>> {
        let open = self.slots.iter().filter(|slot| self.max_models.is_none_or(|most| slot.dealt < most));
        let standing = |slot: &Slot<'_>| {
            let lead = (slot.weighted_seconds / 2.0).min(LONGEST_LEAD);
            slot.weighted_seconds - if Some(slot.stream) == earlier { lead } else { 0.0 }
        };
        let last = open.min_by(|a, b| a.can_wait().cmp(&b.can_wait()).then(standing(a).total_cmp(&standing(b))))?;
        let (stream, specification, horizon) = (last.stream, last.specification, last.weighted_seconds + SLACK);
        let drawn = self.drawn.entry(stream).or_default();
        let index = ModelIndex(self.shard.index(std::mem::replace(drawn, *drawn + 1)));
        let joins = |slot: &&mut Slot<'_>| {
            slot.stream == stream && (self.max_models.is_some() || slot.weighted_seconds <= horizon)
        };
        let mut turns: Vec<Turn> = self.slots.iter_mut().filter(joins).map(Slot::next_turn).collect();
        turns.sort_by_key(|turn| turn.omission);
        Some(Deal { stream, specification, index, turns })
    }

    /// The weight that a share of one comes to. The checks that go by weight keep a tenth, whatever is claimed.
    fn weight_of_all(&self) -> f64 {
        let (weights, shares) = self.slots.iter().fold((0.0, 0.0), |(weights, shares), slot| match slot.claim {
            Claim::Weight(weight) => (weights + weight, shares),
            Claim::Share(share) => (weights, shares + share),
        });
        f64::max(weights, 1.0) / f64::max(1.0 - shares, 0.1)
    }

    /// `favour` multiplies the weight of the check.
    pub fn account(&mut self, turn: &Turn, counts: Counts, refusal: Option<String>, favour: f64) {
        let (proven, whole) = (self.slots.iter().find_map(|slot| slot.avoidance.proven()), self.weight_of_all());
        let Some(slot) = self.slots.iter_mut().find(|slot| slot.source == turn.source) else { return };
        slot.counts += counts;
        slot.refusal = slot.refusal.take().or(refusal);
        self.verdicts += counts.conclusive;
        if counts.conclusive + counts.failures > 0 {
            slot.avoidance.note(turn.omission, counts.failures > 0, slot.specification, proven);
        }
        let claim = match slot.claim {
            Claim::Weight(weight) => weight * favour,
            Claim::Share(share) => share * whole,
        };
        slot.weighted_seconds += counts.seconds.max(LEAST_SECONDS) / claim;
    }

    /// The number of models that the check furthest behind was dealt.
    pub fn fewest_models(&self) -> Option<u64> {
        self.slots.iter().map(|slot| slot.dealt).min()
    }

    /// Which checks left out what, in a sentence for each omission.
    pub fn omissions(&self) -> impl Iterator<Item = String> {
        let mut taken: BTreeMap<Omission, Vec<String>> = BTreeMap::new();
        for (slot, omission) in self.slots.iter().filter_map(|slot| Some((slot, slot.avoidance.omission()?))) {
            taken.entry(omission).or_default().push(format!("`{}`", slot.name));
        }
        taken.into_iter().map(|(omission, checks)| {
            let (checks, words) = (checks.join(", "), omission.words());
            format!("most cases of {checks} failed, so their models mostly went without {words}")
        })
    }

    pub fn report(&self, records: &mut [CheckRecord]) {
        for slot in &self.slots {
            for record in records.iter_mut().filter(|record| record.name == slot.name) {
                (record.counts, record.refusal) = (slot.counts, slot.refusal.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;
    use std::time::Duration;

    use super::*;
    use crate::check::Check;
    use crate::config::Config;
    use crate::generate::Seed;
    use crate::trial::{AnyTrial, Draw, Supply};

    struct Claiming(Option<f64>);

    impl Supply for Claiming {
        fn draw(&self, _: &Draw<'_>) -> Option<AnyTrial> {
            None
        }

        fn share(&self) -> Option<f64> {
            self.0
        }
    }

    /// The source of each of 100 rounds, where every check has a stream of its own.
    fn dealt(shares: &[Option<f64>], counts: impl Fn(usize) -> Counts) -> Vec<usize> {
        let (config, jobs) = (Config::built_in().unwrap(), NonZeroUsize::MIN);
        let source = |(check, share): (&Check, &Option<f64>)| Source {
            check: Check { weight: 1.0, ..check.clone() },
            supply: Some(Box::new(Claiming(*share))),
        };
        let sources: Vec<Source> = config.checks.iter().zip(shares).map(source).collect();
        let plan = Plan { config, seed: Seed(1), budget: Duration::ZERO, max_models: None, jobs, shard: Shard::WHOLE };
        let mut schedule = Schedule::new(&plan, &sources);
        let mut earlier = None;
        let round = |_| {
            let Deal { stream, turns, .. } = schedule.deal(earlier.take()).unwrap();
            let turn = turns[0];
            earlier = Some(stream);
            schedule.account(&turn, counts(turn.source), None, 1.0);
            turn.source
        };
        (0..100).map(round).collect()
    }

    #[test]
    fn a_check_without_a_verdict_goes_first_but_not_for_ever() {
        let dealt = dealt(&[None, None], |source| match source {
            0 => Counts { models: 1, conclusive: 1, ..Counts::default() },
            _ => Counts { models: 1, seconds: 1.0, ..Counts::default() },
        });
        assert_eq!(dealt.chunk_by(|a, b| a == b).map(<[usize]>::len).collect::<Vec<_>>(), [1, 48, 51]);
    }

    #[test]
    fn a_worker_stays_with_a_stream_ever_longer_but_only_so_long() {
        let verdict = |_| Counts { models: 1, conclusive: 1, seconds: LONGEST_LEAD / 4.5, ..Counts::default() };
        let stays: Vec<usize> = dealt(&[None, None], verdict).chunk_by(|a, b| a == b).map(<[usize]>::len).collect();
        assert!(stays[0] == 1 && stays.iter().max() == Some(&10), "{stays:?}");
    }

    #[test]
    fn a_supply_gets_the_share_that_it_claims() {
        let verdict = |_| Counts { models: 1, conclusive: 1, seconds: 1.0, ..Counts::default() };
        let dealt = dealt(&[None, Some(0.6), None], verdict);
        assert!((59..=61).contains(&dealt.iter().filter(|source| **source == 1).count()));
    }
}
