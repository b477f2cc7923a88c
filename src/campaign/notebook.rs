//! What the workers have written down so far. It tells them what is worth shrinking, and settles no colour.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use super::Session;
use crate::coverage::{Coverage, Pointer};
use crate::record::{
    Baseline, Confirmed, Evidence, Finding, Found, KnownCauses, Observation, OldBug, Record, Run, Source, decide,
};
use crate::text::Diagnostic;
use crate::triage::{CauseId, Family, Signature};

/// The share of the time that may go to shrinking failures which look known, in case one is not.
const SHARE_FOR_THE_FAMILIAR: f64 = 0.04;
/// The same for looking for their cures, which takes a few runs and tells many of them apart.
const SHARE_FOR_THEIR_CURES: f64 = 0.02;
/// The share for failures that the baseline has too, and that no known cause explains. They colour no run.
const SHARE_FOR_THE_OLD: f64 = 0.3;
/// The same where the run is about one change, whose author has no use for them.
const SHARE_FOR_THE_OLD_IN_A_CHANGE: f64 = 0.04;
/// After this many shrinks in vain, even a failure that looks new waits its turn.
const MOST_IN_VAIN: f64 = 8.0;
/// Its turn comes while shrinking has taken less than this share of the time.
const SHARE_AFTER_MANY_IN_VAIN: f64 = 0.3;

/// A worker's time on failures that looked known. It is kept apart, or a run with many new causes would never look behind an old one.
#[derive(Clone, Copy, Default)]
pub struct Familiar {
    pub diagnosing: Duration,
    pub shrinking: Duration,
}

/// A worker's time so far.
#[derive(Clone, Copy)]
pub struct Spent {
    pub in_all: Duration,
    pub on_failures: Duration,
    pub on_the_familiar: Familiar,
}

pub struct Notebook {
    /// What was run and how long it took.
    pub record: Record,
    pub evidence: Evidence,
    known: KnownCauses,
    /// Where in the observations each of the search is, and the length of its files.
    entered: HashMap<(Signature, Baseline), (usize, usize)>,
    /// By kind of failure, the shrinks that brought no new signature.
    in_vain: HashMap<(Signature, Baseline), u32>,
    /// By the digest of a witness.
    pub pointers: BTreeMap<CauseId, Pointer>,
    /// By kind of difference, how often fresh processes did not bear it out.
    pub refuted_changes: HashMap<String, u32>,
    about_a_change: bool,
    said_red: bool,
}

/// Without what an unshrunk failure has by chance. A plain case has by then lost the options that it does not need.
fn kind(signature: &Signature) -> Signature {
    let is_plain = signature.options.iter().all(|need| need.starts_with('-'));
    let options = if is_plain { signature.options.clone() } else { Default::default() };
    Signature { features: Default::default(), options, ..signature.clone() }
}

/// Whether a failure would add nothing to this observation.
fn stands_for(one: &Observation, rough: &Signature, baseline: Baseline) -> bool {
    let proves_a_regression =
        one.baseline == Baseline::Right && one.confirmed == Confirmed::Always && one.old_bug == OldBug::None;
    match baseline {
        Baseline::Right => proves_a_regression && one.signature().shares_core(rough),
        _ if one.baseline == Baseline::Right => {
            baseline != Baseline::Same && proves_a_regression && one.signature().shares_core(rough)
        }
        _ => one.confirmed <= Confirmed::Sometimes && one.signature().covers(rough),
    }
}

impl Notebook {
    pub fn new(record: Record, known: KnownCauses) -> Self {
        Self {
            record,
            evidence: Evidence::default(),
            known,
            entered: HashMap::new(),
            in_vain: HashMap::new(),
            pointers: BTreeMap::new(),
            refuted_changes: HashMap::new(),
            about_a_change: false,
            said_red: false,
        }
    }

    pub fn describe(&mut self, session: &Session, has_diff: bool) {
        self.record.imitator = session.head.version.clone();
        self.record.baseline = session.baseline.as_ref().map(|baseline| baseline.version.clone());
        self.record.warnings.clone_from(&session.warnings);
        self.about_a_change = has_diff;
    }

    /// Whether a failure that has not been shrunk looks like one that is noted, or like a muted cause.
    pub fn is_familiar(&self, rough: &Signature, baseline: Baseline) -> bool {
        let mut muted = self
            .known
            .witnesses()
            .iter()
            .filter(|witness| witness.muted.is_some())
            .flat_map(|witness| &witness.signature);
        self.evidence.observations.iter().any(|one| stands_for(one, rough, baseline))
            || baseline != Baseline::Right && muted.any(|signature| signature.covers(rough))
    }

    /// Whether no failure of its kind that is noted has just these options. If it needs them, it is a cause of its own.
    /// A baseline that answers tells more than options do.
    pub fn has_new_options(&self, rough: &Signature, baseline: Baseline) -> bool {
        let is_alike = |noted: &Signature| {
            (noted.analysis, &noted.fault, &noted.options) == (rough.analysis, &rough.fault, &rough.options)
        };
        matches!(baseline, Baseline::Absent | Baseline::NoAnswer)
            && !rough.options.is_empty()
            && !self.evidence.observations.iter().map(Observation::signature).any(is_alike)
    }

    pub fn count_hit(&mut self, rough: &Signature, baseline: Baseline, found: &Found) {
        let alike = self.evidence.observations.iter_mut().filter(|one| stands_for(one, rough, baseline));
        if let Some(one) = alike.max_by_key(|one| one.signature().demands()) {
            one.hits += 1;
            if one.found.ordinal == 0 || one.found.check == found.check && found.ordinal < one.found.ordinal {
                one.found = found.clone();
            }
        }
    }

    pub fn knows_bug_in(&self, family: Family) -> bool {
        self.evidence.observations.iter().any(|one| one.signature().analysis == family)
    }

    /// Whether an old failure that is known needs nothing more than these options and constructs.
    pub fn is_triggered_by(&self, needs: &std::collections::BTreeSet<String>, family: Family) -> bool {
        let old =
            self.evidence.observations.iter().filter(|one| one.baseline != Baseline::Right).map(Observation::signature);
        old.filter(|signature| signature.analysis == family).any(|signature| signature.is_triggered_by(needs))
    }

    /// Whether the change has made an answer of this algorithm worse. `None` stands for any.
    pub fn has_worsened(&self, family: Option<Family>) -> bool {
        self.evidence
            .balance
            .iter()
            .any(|(own, balance)| balance.worse > 0 && family.is_none_or(|family| family == *own))
    }

    pub fn deserves_diagnosis(&self, rough: &Signature, baseline: Baseline, familiar: bool, spent: Spent) -> bool {
        let share = spent.on_the_familiar.diagnosing.div_duration_f64(spent.in_all);
        familiar && baseline != Baseline::Same && share < SHARE_FOR_THEIR_CURES
            || self.deserves_shrinking(rough, baseline, familiar, spent)
    }

    /// A failure that may colour the run is shrunk at once. Others are shrunk while that has taken a small
    /// share of the time, and less often the more such shrinks have been in vain.
    pub fn deserves_shrinking(&self, rough: &Signature, baseline: Baseline, familiar: bool, spent: Spent) -> bool {
        let own = if familiar { spent.on_the_familiar.shrinking } else { spent.on_failures };
        let share = own.div_duration_f64(spent.in_all);
        let in_vain = f64::from(self.in_vain.get(&(kind(rough), baseline)).copied().unwrap_or(0));
        match (baseline, familiar) {
            (Baseline::Same, true) => false,
            (Baseline::Same, false) if self.about_a_change => share < SHARE_FOR_THE_OLD_IN_A_CHANGE,
            (Baseline::Same, false) => {
                !self.knows_bug_in(rough.analysis) || share < SHARE_FOR_THE_OLD / (1.0 + in_vain)
            }
            (Baseline::Right, false) => true,
            (_, false) => in_vain < MOST_IN_VAIN || share < SHARE_AFTER_MANY_IN_VAIN,
            (_, true) => share < SHARE_FOR_THE_FAMILIAR / (1.0 + in_vain / 4.0),
        }
    }

    /// Whether a shrunk failure has a new signature, or may beat the witness of its own: by having no old bug beneath it, or by its size.
    pub fn is_news(&mut self, rough: &Signature, signature: &Signature, baseline: Baseline, bulk: usize) -> bool {
        let observations = &self.evidence.observations;
        let noted = self
            .entered
            .get(&(signature.clone(), baseline))
            .and_then(|&(at, bulk)| Some((observations.get(at)?, bulk)));
        let replayed = observations
            .iter()
            .find(|one| one.source != Source::Search && one.baseline == baseline && one.signature() == signature);
        let news = match (noted, replayed) {
            (None, None) => return true,
            (Some((one, known_bulk)), _) => {
                one.old_bug != OldBug::None || one.confirmed > Confirmed::Sometimes || bulk < known_bulk
            }
            (None, Some(one)) => bulk < one.witness.inputs().iter().map(|(_, text)| text.len()).sum::<usize>() * 3 / 4,
        };
        *self.in_vain.entry((kind(rough), baseline)).or_default() += 1;
        news
    }

    /// Of the observations with one signature, the most telling stays.
    pub fn enter(&mut self, mut one: Observation, mut bulk: usize, pointer: Option<Pointer>) {
        self.pointers.extend(pointer.map(|pointer| (one.witness.digest(), pointer)));
        let (key, observations) = ((one.signature().clone(), one.baseline), &mut self.evidence.observations);
        let (at, known_bulk) = self.entered.get(&key).copied().unwrap_or((observations.len(), 0));
        match observations.get_mut(at) {
            None => observations.push(one),
            Some(known) => {
                let flaky = [known.confirmed, one.confirmed].contains(&Confirmed::Sometimes);
                let hits = known.hits + one.hits;
                let first = known.found.check != one.found.check || known.found.ordinal < one.found.ordinal;
                let found = if first { known.found.clone() } else { one.found.clone() };
                if (known.confirmed, known.old_bug, known_bulk) <= (one.confirmed, one.old_bug, bulk) {
                    (one, bulk) = (known.clone(), known_bulk);
                }
                // A fault that once came and went may pass all confirmations by luck.
                *known = Observation {
                    hits,
                    found,
                    confirmed: if flaky { Confirmed::Sometimes } else { one.confirmed },
                    ..one
                };
            }
        }
        self.entered.insert(key, (at, bulk));
    }

    /// Such a witness proves nothing, and would keep the record from being read.
    pub fn note_unreadable(&mut self, one: &Observation, damage: &Diagnostic) {
        let (title, reason) = (&one.witness.manifest.title, damage.to_string());
        let line = format!(
            "imigate cannot read its own witness for \"{title}\": {}",
            reason.lines().next().unwrap_or_default()
        );
        if one.baseline == Baseline::Same { &mut self.record.warnings } else { &mut self.evidence.gaps }.push(line);
    }

    /// With the title of a finding that fails the gate, the first time that nothing can excuse one.
    pub fn findings_so_far(&mut self) -> (Vec<Finding>, Option<String>) {
        let findings = decide(&self.evidence, &self.known).findings;
        let is_sure = |finding: &&Finding| {
            let mut own = self
                .evidence
                .observations
                .iter()
                .filter(|one| finding.witnesses.iter().any(|witness| witness.files == one.witness.files));
            finding.status.fails_gate() && own.any(|one| one.old_bug == OldBug::None)
        };
        let red = findings.iter().find(is_sure).filter(|_| !self.said_red).map(|finding| finding.title.clone());
        self.said_red |= red.is_some();
        (findings, red)
    }

    pub fn into_run(self, coverage: Option<Coverage>) -> Run {
        let mut run = Run { coverage, ..Run::decided(self.record, self.evidence, self.known) };
        if let Some(coverage) = &mut run.coverage {
            for finding in &run.record.findings {
                let pointer = finding.witnesses.iter().find_map(|witness| self.pointers.get(&witness.digest()));
                coverage.pointers.extend(pointer.map(|pointer| (finding.id.to_string(), pointer.clone())));
            }
        }
        run
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::Corpus;
    use crate::generate::Seed;
    use crate::record::Shard;

    fn notebook() -> Notebook {
        Notebook::new(Record::empty(Seed(1), Shard::WHOLE), KnownCauses::default())
    }

    fn signature() -> Signature {
        Corpus::shipped().witnesses().next().unwrap().manifest.signature.clone()
    }

    #[test]
    fn an_unreadable_witness_is_a_gap_unless_the_baseline_has_the_bug_too() {
        for (baseline, gaps_and_warnings) in [(Baseline::Right, (1, 0)), (Baseline::Same, (0, 1))] {
            let mut notebook = notebook();
            notebook.note_unreadable(&Observation::sample(signature(), baseline), &Diagnostic::new("damaged"));
            assert_eq!((notebook.evidence.gaps.len(), notebook.record.warnings.len()), gaps_and_warnings);
        }
    }

    #[test]
    fn an_option_makes_a_failure_stand_out_until_one_with_it_is_noted() {
        let (mut notebook, plain) = (notebook(), Signature { options: Default::default(), ..signature() });
        let limited = Signature { options: ["-depth-limit".into()].into(), ..plain.clone() };
        notebook.enter(Observation::sample(plain.clone(), Baseline::Absent), 1, None);
        assert_eq!([&plain, &limited].map(|rough| notebook.has_new_options(rough, Baseline::Absent)), [false, true]);
        assert!(!notebook.has_new_options(&limited, Baseline::Same));
        notebook.enter(Observation::sample(limited.clone(), Baseline::Absent), 1, None);
        assert!(!notebook.has_new_options(&limited, Baseline::Absent));
    }

    #[test]
    fn familiar_failures_have_shares_of_their_own() {
        let (notebook, rough) = (notebook(), signature());
        let deserves = |baseline, seconds: [u64; 2]| {
            let [diagnosing, shrinking] = seconds.map(Duration::from_secs);
            let on_the_familiar = Familiar { diagnosing, shrinking };
            let spent =
                Spent { in_all: Duration::from_secs(100), on_failures: Duration::from_secs(90), on_the_familiar };
            [Notebook::deserves_diagnosis, Notebook::deserves_shrinking]
                .map(|it| it(&notebook, &rough, baseline, true, spent))
        };
        let without_a_baseline = [[9, 0], [0, 9], [9, 9]].map(|seconds| deserves(Baseline::Absent, seconds));
        assert_eq!(without_a_baseline, [[true, true], [true, false], [false, false]]);
        assert_eq!(deserves(Baseline::Same, [0, 0]), [false, false]);
    }
}
