//! The time and memory of the build beside those of the baseline, and when a difference is beyond doubt.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Runs of each build that a claim rests on. With six, a neighbour that comes and goes can fall in step with the builds.
pub(crate) const LEAST_RUNS: usize = 8;
/// In percent. The layout of the code alone moves a program's time by a tenth.
const LEAST_RATIO: u64 = 150;
/// In percent: the best run of the costlier build against the worst but one of the other.
const LEAST_GAP: u64 = 125;
/// In percent: the median of one build's runs against their best. Beyond it the machine is too noisy to tell.
const MOST_SPREAD: u64 = 130;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Resource {
    /// CPU time, in microseconds.
    Time,
    /// Peak resident memory, in bytes.
    Memory,
}

/// What the two builds took of one resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Costs {
    pub baseline: u64,
    pub head: u64,
}

impl Costs {
    pub fn is_worse(self) -> bool {
        self.head > self.baseline
    }

    /// The larger in percent of the smaller.
    pub fn ratio(self) -> u64 {
        percent(self.head.max(self.baseline), self.head.min(self.baseline))
    }
}

fn percent(part: u64, whole: u64) -> u64 {
    part.saturating_mul(100) / whole.max(1)
}

impl Resource {
    pub const ALL: [Self; 2] = [Self::Time, Self::Memory];

    /// Less than this, starting a process or growing its heap by one step can explain.
    fn least_difference(self) -> u64 {
        match self {
            Self::Time => 20_000,
            Self::Memory => 12 << 20,
        }
    }

    /// Whether one run of each build makes a closer look worth its time.
    pub fn is_suspicious(self, costs: Costs) -> bool {
        costs.ratio() >= LEAST_GAP && costs.head.abs_diff(costs.baseline) >= self.least_difference() / 2
    }

    /// Whether the difference would be worth telling, if it were sure.
    pub fn is_large(self, costs: Costs) -> bool {
        costs.ratio() >= LEAST_RATIO && costs.head.abs_diff(costs.baseline) >= self.least_difference()
    }

    /// The medians, if the rounds leave no doubt that the builds differ. In a round, one build ran right after the other.
    pub fn proven_by(self, rounds: &[Costs]) -> Option<Costs> {
        if rounds.len() < LEAST_RUNS {
            return None;
        }
        let sorted = |side: fn(&Costs) -> u64| {
            let mut costs: Vec<u64> = rounds.iter().map(side).collect();
            costs.sort_unstable();
            costs
        };
        let (baseline, head, middle) = (sorted(|round| round.baseline), sorted(|round| round.head), rounds.len() / 2);
        let medians = Costs { baseline: baseline[middle], head: head[middle] };
        let (low, high) = if medians.is_worse() { (&baseline, &head) } else { (&head, &baseline) };
        let steady = [low, high].iter().all(|costs| percent(costs[middle], costs[0]) <= MOST_SPREAD);
        // Noise only ever adds, so the best runs must differ as the medians do.
        let large = self.is_large(medians) && self.is_large(Costs { baseline: baseline[0], head: head[0] });
        let apart = percent(high[0], low[rounds.len() - 2]) >= LEAST_GAP;
        let unanimous = rounds.iter().all(|round| round.is_worse() == medians.is_worse());
        (steady && large && apart && unanimous).then_some(medians)
    }
}

/// A difference that plain processes have confirmed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CostChange {
    pub resource: Resource,
    /// The medians.
    pub costs: Costs,
    /// Of each build.
    pub runs: u64,
    /// The path of an example. `None` for a generated model.
    pub example: Option<String>,
    pub command: String,
    pub files: BTreeMap<String, String>,
    /// The changed lines that the command runs, as `path:line`.
    pub changed_lines: Vec<String>,
}

impl CostChange {
    /// Slowdowns first, and time before memory.
    fn kind(&self) -> (bool, Resource) {
        (!self.costs.is_worse(), self.resource)
    }

    fn bytes(&self) -> usize {
        self.files.values().map(String::len).sum()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Speed {
    /// The analyses on which both builds were timed.
    pub compared: u64,
    /// At most one for the worse, and then one for the better.
    pub changes: Vec<CostChange>,
}

impl Speed {
    pub const UNMEASURED: &Self = &Self { compared: 0, changes: Vec::new() };

    /// What a headline says of it.
    pub fn worst_news(&self) -> Option<&'static str> {
        self.changes.first().filter(|change| change.costs.is_worse()).map(|change| match change.resource {
            Resource::Time => "it is slower than the base commit",
            Resource::Memory => "it takes more memory than the base commit",
        })
    }

    pub fn has_worsened(&self) -> bool {
        self.worst_news().is_some()
    }

    /// Time and memory mostly grow for one cause, which is told once: by its time, and with its smallest files.
    pub fn add(&mut self, change: CostChange) {
        self.changes.push(change);
        self.changes.sort_by_key(|change| (change.kind(), change.bytes()));
        self.changes.dedup_by_key(|change| change.costs.is_worse());
    }

    /// Adds what another shard measured.
    pub fn append(&mut self, other: Self) {
        self.compared = self.compared.saturating_add(other.compared);
        other.changes.into_iter().for_each(|change| self.add(change));
    }
}

#[cfg(test)]
impl CostChange {
    pub fn sample(resource: Resource, baseline: u64, head: u64, model: &str) -> Self {
        Self {
            resource,
            costs: Costs { baseline, head },
            runs: LEAST_RUNS as u64,
            example: None,
            command: "imitator model.imi".into(),
            files: [("model.imi".into(), model.into())].into(),
            changed_lines: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Dice, ModelIndex, Seed};
    use crate::record::{Evidence, FailOn, Gate, KnownCauses, decide};

    /// From milliseconds.
    fn ratio(baseline: &[u64], head: &[u64]) -> Option<(u64, bool)> {
        let round = |(baseline, head): (&u64, &u64)| Costs { baseline: baseline * 1_000, head: head * 1_000 };
        let rounds: Vec<Costs> = baseline.iter().zip(head).map(round).collect();
        Resource::Time.proven_by(&rounds).map(|costs| (costs.ratio(), costs.is_worse()))
    }

    #[test]
    fn a_steady_difference_is_proven_either_way_despite_one_slow_run() {
        let (quick, slow) = ([50, 52, 49, 90, 50, 50, 50, 51], [100, 99, 104, 100, 180, 100, 100, 98]);
        assert_eq!([ratio(&quick, &slow), ratio(&slow, &quick)], [Some((200, true)), Some((200, false))]);
    }

    #[test]
    fn nothing_is_said_of_few_runs_small_differences_or_noise() {
        for (why, baseline, head) in [
            ("few", &[50; 7][..], &[150; 7][..]),
            ("a small ratio", &[100; 8], &[140; 8]),
            ("a short run", &[10; 8], &[25; 8]),
            ("one quick run of the head", &[50; 8], &[100, 100, 55, 100, 100, 100, 100, 100]),
            ("an unsteady head", &[50; 8], &[80, 140, 200, 150, 100, 90, 170, 120]),
            ("an unsteady baseline", &[50, 50, 50, 50, 50, 52, 85, 90], &[100; 8]),
            ("a round that disagrees", &[50, 50, 50, 50, 50, 50, 50, 120], &[100; 8]),
        ] {
            assert_eq!(ratio(baseline, head), None, "{why}");
        }
    }

    #[test]
    fn a_neighbour_that_comes_and_goes_does_not_make_equal_builds_differ() {
        let mut dice = Dice::new(Seed(1), ModelIndex(0), "noise");
        for _ in 0..2_000 {
            let mut busy = false;
            let mut run = || {
                busy ^= dice.one_in(4);
                (if busy { 170 } else { 100 }) + dice.below(15) as u64
            };
            let mut round = |turned: bool| {
                if turned {
                    [run(), run()]
                } else {
                    let first = run();
                    [run(), first]
                }
            };
            let rounds: Vec<[u64; 2]> = (0..LEAST_RUNS).map(|number| round(number % 2 == 0)).collect();
            let [baseline, head] = [0, 1].map(|side| rounds.iter().map(|round| round[side]).collect::<Vec<_>>());
            assert_eq!(ratio(&baseline, &head), None, "{rounds:?}");
        }
    }

    #[test]
    fn a_slowdown_fails_the_gate_only_if_that_is_asked_for_and_a_gain_never() {
        let verdicts = |baseline, head| {
            let speed = Speed { compared: 1, changes: vec![CostChange::sample(Resource::Time, baseline, head, "")] };
            [FailOn::Finding, FailOn::Slowdown, FailOn::Change].map(|fail_on| {
                let evidence = Evidence { speed: speed.clone(), fail_on, ..Evidence::default() };
                decide(&evidence, &KnownCauses::default()).verdict == Gate::Fail
            })
        };
        assert_eq!([verdicts(1, 3), verdicts(3, 1)], [[false, true, true], [false; 3]]);
    }

    #[test]
    fn a_slowdown_is_kept_once_with_its_smallest_model_and_before_a_gain() {
        let mut speed = Speed::default();
        speed.add(CostChange::sample(Resource::Time, 3, 1, "quicker"));
        assert!(!speed.has_worsened());
        let changes = ["a long model", "short"].map(|model| CostChange::sample(Resource::Time, 1, 3, model));
        speed.add(CostChange::sample(Resource::Memory, 1, 3, "big"));
        speed.append(Speed { compared: 2, changes: changes.into() });
        let models: Vec<&str> = speed.changes.iter().map(|change| change.files["model.imi"].as_str()).collect();
        assert!(speed.has_worsened() && models == ["short", "quicker"]);
    }
}
