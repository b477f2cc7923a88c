//! The facts that a run gathers. Nothing here says what they mean for the gate: `decide` does.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{CheckRecord, FailOn, Replay};
use crate::check::CheckName;
use crate::corpus::Witness;
use crate::triage::{CauseId, Family, Lineage, Signature};
use crate::trial::survey::Survey;

/// What the baseline does on a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Baseline {
    /// It fails in the same way.
    Same,
    /// It gets to its end, and is wrong in another way.
    Otherwise,
    Right,
    /// It ends with a syntax error. An error is due, but it may have stopped at new syntax, before what the head mishandles.
    Refuses,
    /// It refuses a valid case, crashes on it or does not finish. Or it answers wrongly, where the head does not answer.
    NoAnswer,
    Absent,
}

/// Whether fresh processes show the failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Confirmed {
    Always,
    Sometimes,
    /// They reached no verdict.
    NoVerdict,
    OutOfTime,
}

/// For a failure that the baseline does not share: what do both builds do on other files? The most telling comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum OldBug {
    /// They have this very failure.
    Itself,
    #[default]
    None,
    OutOfTime,
    /// It shrinks further to some failure that they have, or they have its like nearby.
    Beneath,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Source {
    /// The witness of the corpus that has this digest.
    Replay(CauseId),
    Search,
    /// A variation of the open witness that has this digest, and that passes.
    Variation(CauseId),
}

/// Where a failure was first met.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    pub check: CheckName,
    /// How many models the check had seen; 0 in a replay.
    pub ordinal: u64,
    pub seconds: f64,
}

/// One failure, shrunk as far as time allowed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Observation {
    pub witness: Witness,
    pub source: Source,
    pub baseline: Baseline,
    pub confirmed: Confirmed,
    pub old_bug: OldBug,
    /// Nothing says yet what the answer should be.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub advisory: bool,
    pub found: Found,
    /// The failures of the search that looked like it.
    pub hits: u64,
}

impl Observation {
    pub fn signature(&self) -> &Signature {
        &self.witness.manifest.signature
    }

    pub fn lineage(&self) -> Lineage {
        match self.baseline {
            _ if self.old_bug == OldBug::Itself => Lineage::Inherited,
            Baseline::Same | Baseline::Otherwise => Lineage::Inherited,
            Baseline::Right | Baseline::Refuses => Lineage::Introduced,
            Baseline::NoAnswer | Baseline::Absent => Lineage::Unknown,
        }
    }

    /// A failure of the search that always shows.
    #[cfg(test)]
    pub fn sample(signature: Signature, baseline: Baseline) -> Self {
        let mut witness = crate::corpus::Corpus::built_in().witnesses().next().unwrap().clone();
        (witness.manifest.cause, witness.manifest.signature) = (signature.id(0), signature);
        let found = Found { check: CheckName("check".into()), ordinal: 1, seconds: 0.0 };
        let (source, confirmed, old_bug) = (Source::Search, Confirmed::Always, OldBug::None);
        Self { witness, source, baseline, confirmed, old_bug, advisory: false, found, hits: 1 }
    }
}

/// The answers of one algorithm that differ from the baseline's, counted on the same cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Balance {
    pub better: u64,
    pub worse: u64,
}

impl Balance {
    fn gain(self) -> i128 {
        i128::from(self.better) - i128::from(self.worse)
    }
}

/// One way in which the build behaves differently from the baseline, though it is not proved wrong.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct BehaviourChange {
    /// Such as "the UPPAAL export differs".
    pub kind: String,
    pub count: u64,
    /// For the smallest example: its command, its files by name, and a short diff from the baseline's output.
    pub command: String,
    pub files: BTreeMap<String, String>,
    pub diff: String,
}

impl BehaviourChange {
    fn bulk(&self) -> (usize, &BTreeMap<String, String>) {
        (self.files.values().map(String::len).sum(), &self.files)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Evidence {
    pub observations: Vec<Observation>,
    pub replays: Vec<Replay>,
    pub checks: Vec<CheckRecord>,
    pub balance: BTreeMap<Family, Balance>,
    /// The cases on which all that both builds write was compared.
    pub compared: u64,
    /// Those on which the head is worse, better, or confirmed to do otherwise.
    pub differing: u64,
    pub changes: Vec<BehaviourChange>,
    pub speed: super::Speed,
    /// The kinds of difference that were seen often, and that fresh processes did not repeat.
    pub unsteady: BTreeSet<String>,
    /// The digests of the open witnesses that pass, and whose variations were not all tried.
    pub unvaried: BTreeSet<CauseId>,
    pub has_baseline: bool,
    /// Why the baseline that was given does not start.
    pub dead_baseline: Option<String>,
    /// The run was given a diff.
    pub about_a_change: bool,
    /// What broke the run off, or is missing from it.
    pub gaps: Vec<String>,
    /// What could not be fetched. Without it, an old bug cannot be told from a new one.
    pub missing: Vec<String>,
    /// What was left out on purpose, such as a construct that the binary lacks.
    pub omissions: Vec<String>,
    pub fail_on: FailOn,
    /// With what the repository has accepted, since the job that publishes has no checkout.
    pub survey: Survey,
}

impl Evidence {
    /// Whether the change puts right more answers than it spoils: of this algorithm, or of it and of reachability, on which all build.
    pub fn improves(&self, family: Family) -> bool {
        let gain = |family| self.balance.get(&family).map_or(0, |it| it.gain());
        gain(family) > 0 || gain(Family::Reachability) + gain(family) > 0
    }

    /// Whether it puts right more answers than it spoils, over all algorithms.
    pub fn is_a_repair(&self) -> bool {
        self.balance.values().map(|it| it.gain()).sum::<i128>() > 0
    }

    pub fn fails_on_speed(&self) -> bool {
        self.fail_on >= FailOn::Slowdown && self.speed.has_worsened()
    }

    /// Adds the evidence of another shard.
    pub fn append(&mut self, other: Self) {
        self.observations.extend(other.observations);
        self.replays.extend(other.replays);
        for check in other.checks {
            match self.checks.iter_mut().find(|known| known.name == check.name) {
                Some(known) => {
                    known.counts += check.counts;
                    known.refusal = known.refusal.take().or(check.refusal);
                }
                None => self.checks.push(check),
            }
        }
        for (family, Balance { better, worse }) in other.balance {
            let own = self.balance.entry(family).or_default();
            (own.better, own.worse) = (own.better.saturating_add(better), own.worse.saturating_add(worse));
        }
        self.compared = self.compared.saturating_add(other.compared);
        self.differing = self.differing.saturating_add(other.differing);
        self.unsteady.extend(other.unsteady);
        self.unvaried.extend(other.unvaried);
        self.dead_baseline = self.dead_baseline.take().or(other.dead_baseline);
        self.about_a_change |= other.about_a_change;
        other.changes.into_iter().for_each(|change| self.add_change(change));
        self.speed.append(other.speed);
        self.gaps.extend(other.gaps);
        self.missing.extend(other.missing);
        for omission in other.omissions {
            if !self.omissions.contains(&omission) {
                self.omissions.push(omission);
            }
        }
        self.survey.append(other.survey);
        self.fail_on = self.fail_on.max(other.fail_on);
    }

    /// Counts it with the others of its kind. The smaller example stays.
    pub fn add_change(&mut self, change: BehaviourChange) {
        match self.changes.binary_search_by(|known| known.kind.cmp(&change.kind)) {
            Ok(at) => {
                let known = &mut self.changes[at];
                let count = known.count.saturating_add(change.count);
                if change.bulk() < known.bulk() {
                    *known = change;
                }
                known.count = count;
            }
            Err(at) => self.changes.insert(at, change),
        }
    }
}
