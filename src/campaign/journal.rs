//! What the workers have written down so far. It tells them what is worth shrinking, and settles no colour.

use std::collections::{BTreeMap, HashMap};

use super::Brief;
use super::investigate::{Look, Priorities};
use super::setup::Setup;
use crate::coverage::{Coverage, Pointer};
use crate::record::{
    Baseline, Confirmed, Evidence, Found, KnownCauses, Observation, OldBug, Record, Run, Source, is_surely_red,
};
use crate::subject::Halt;
use crate::triage::{CauseId, Family, Signature};
use crate::trial::Traits;
use crate::trial::survey::Survey;

pub struct Journal {
    /// What was run and how long it took.
    pub record: Record,
    pub evidence: Evidence,
    pub known: KnownCauses,
    pub priorities: Priorities,
    /// Where in the observations each of the search is, and the length of its files.
    entered: HashMap<(Signature, Baseline), (usize, usize)>,
    /// By kind of failure, the shrinks that brought no new signature.
    in_vain: HashMap<(Signature, Baseline), u32>,
    /// By the digest of a witness.
    pointers: BTreeMap<CauseId, Pointer>,
    surveyed: bool,
    /// The whole corpus has been.
    pub replayed: bool,
    pub said_red: bool,
}

/// Whether all that it needs is options, which a failure can be tried without.
fn needs_only_options(signature: &Signature) -> bool {
    signature.options.iter().all(|need| need.starts_with('-'))
}

/// Without what an unshrunk failure has by chance. By then it has lost the options that it does not need.
fn kind(signature: &Signature) -> Signature {
    let options = if needs_only_options(signature) { signature.options.clone() } else { Default::default() };
    Signature { features: Default::default(), options, ..signature.clone() }
}

/// Whether a failure would add nothing to this observation.
fn stands_for(one: &Observation, rough: &Signature, baseline: Baseline) -> bool {
    let is_sure = one.confirmed == Confirmed::Always && one.old_bug == OldBug::None;
    // A warned answer or an ugly error may colour no run, so it must hide nothing else.
    let is_telling = || !one.signature().warned && one.witness.has_valid_input() || one.signature().covers(rough);
    let proves_a_regression = one.baseline == Baseline::Right && is_sure && is_telling();
    match baseline {
        Baseline::Right => proves_a_regression && one.signature().shares_core(rough),
        _ if one.baseline == Baseline::Right => {
            baseline != Baseline::Same && proves_a_regression && one.signature().shares_core(rough)
        }
        // A failure of both builds may show that one to be old.
        Baseline::Same if matches!(one.baseline, Baseline::Refuses | Baseline::NoAnswer) => false,
        _ => one.confirmed <= Confirmed::Sometimes && one.signature().covers(rough),
    }
}

impl Journal {
    pub fn new(record: Record, known: KnownCauses, brief: &Brief<'_>) -> Self {
        let (fail_on, missing, about_a_change) = (brief.fail_on, brief.missing.to_vec(), brief.diff.is_some());
        Self {
            record,
            replayed: known.witnesses().is_empty(),
            evidence: Evidence { fail_on, missing, about_a_change, ..Evidence::default() },
            known,
            priorities: Priorities::default(),
            entered: HashMap::new(),
            in_vain: HashMap::new(),
            pointers: BTreeMap::new(),
            surveyed: false,
            said_red: false,
        }
    }

    pub fn describe(&mut self, Setup { session, dead_baseline, .. }: &Setup) {
        self.record.imitator = session.head.version.clone();
        self.record.baseline = session.baseline.as_ref().map(|baseline| baseline.version.clone());
        self.record.warnings.clone_from(&session.warnings);
        self.evidence.dead_baseline.clone_from(dead_baseline);
    }

    /// An error if no answer can be read, since a search would find nothing but that.
    pub fn note_survey(&mut self, survey: Survey) -> Result<(), Halt> {
        (self.evidence.survey, self.surveyed) = (survey, true);
        let survey = &self.evidence.survey;
        survey.gaps.first().filter(|_| survey.is_blind()).map_or(Ok(()), |gap| Err(Halt::Broken(gap.clone())))
    }

    /// `when` says how far the run had got.
    pub fn note_too_short(&mut self, when: &str) {
        self.evidence.gaps.push(format!("the run needs a larger budget: it ended when {when}"));
    }

    /// Whether it looks like an open bug whose witness passes, and that nothing has shown since.
    fn may_refute_a_fix(&self, rough: &Signature) -> bool {
        let is_shown = |own: &Signature| {
            let mut others = self.evidence.observations.iter().filter(|one| !matches!(one.source, Source::Replay(_)));
            others.any(|one| own.is_shown_by(one.signature()))
        };
        let passing =
            self.evidence.replays.iter().filter(|replay| replay.is_good_news()).flat_map(|replay| &replay.cause);
        let mut signatures =
            passing.flat_map(|cause| self.known.of_cause(cause)).flat_map(|witness| &witness.signature);
        signatures.any(|own| own.covers(rough) && !is_shown(own))
    }

    pub fn look(&self, rough: &Signature, baseline: Baseline) -> Look {
        let is_undated = |one: &&Observation| {
            (matches!(one.baseline, Baseline::Refuses | Baseline::NoAnswer)
                || one.baseline == Baseline::Right && self.evidence.improves(one.signature().analysis))
                && (&one.source, one.old_bug) == (&Source::Search, OldBug::None)
        };
        let mut undated = self.evidence.observations.iter().filter(is_undated);
        Look {
            baseline,
            familiar: self.is_familiar(rough, baseline),
            has_new_options: self.has_new_options(rough, baseline),
            in_vain: self.in_vain.get(&(kind(rough), baseline)).copied().unwrap_or(0),
            first_of_its_algorithm: !self.knows_bug_in(rough.analysis),
            may_settle_another: baseline == Baseline::Same
                && (undated.any(|one| one.signature().covers(rough)) || self.may_refute_a_fix(rough)),
            only_new_matters: self.evidence.about_a_change || !self.replayed,
        }
    }

    /// Whether a failure that has not been shrunk looks like one that is noted, or like a muted cause.
    fn is_familiar(&self, rough: &Signature, baseline: Baseline) -> bool {
        let mut muted = self
            .known
            .witnesses()
            .iter()
            .filter(|witness| witness.muted.is_some())
            .flat_map(|witness| &witness.signature);
        // What is accepted covers that change only, and must hide no other fault near it.
        let may_stand_for = |one: &Observation| one.signature().covers(rough) || !self.evidence.survey.excuses(one);
        self.evidence.observations.iter().any(|one| stands_for(one, rough, baseline) && may_stand_for(one))
            || baseline != Baseline::Right && muted.any(|signature| signature.covers(rough))
    }

    /// Whether no failure of its kind that is noted has just these options. If it needs them, it is a cause of its own.
    /// A baseline that answers tells more than options do.
    fn has_new_options(&self, rough: &Signature, baseline: Baseline) -> bool {
        let is_alike = |noted: &Signature| {
            (noted.analysis, &noted.fault, &noted.options) == (rough.analysis, &rough.fault, &rough.options)
        };
        matches!(baseline, Baseline::Absent | Baseline::NoAnswer)
            && !rough.options.is_empty()
            && needs_only_options(rough)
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
    pub fn has_old_trigger(&self, Traits { family, needs, .. }: &Traits) -> bool {
        let old =
            self.evidence.observations.iter().filter(|one| one.baseline != Baseline::Right).map(Observation::signature);
        old.filter(|signature| signature.analysis == *family).any(|signature| signature.is_triggered_by(needs))
    }

    /// Whether the change has made an answer of this algorithm worse. `None` stands for any.
    pub fn has_worsened(&self, family: Option<Family>) -> bool {
        self.evidence
            .balance
            .iter()
            .any(|(own, balance)| balance.worse > 0 && family.is_none_or(|family| family == *own))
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
                one.old_bug > OldBug::None || one.confirmed > Confirmed::Sometimes || bulk < known_bulk
            }
            (None, Some(one)) => bulk < one.witness.inputs().iter().map(|(_, text)| text.len()).sum::<usize>() * 3 / 4,
        };
        *self.in_vain.entry((kind(rough), baseline)).or_default() += 1;
        news
    }

    /// For an observation that stands for itself, such as that of a replay.
    pub fn add(&mut self, one: Observation, pointer: Option<Pointer>) {
        self.pointers.extend(pointer.map(|pointer| (one.witness.digest(), pointer)));
        self.evidence.observations.push(one);
    }

    /// Of the observations of the search with one signature, the most telling stays.
    pub fn enter(&mut self, mut one: Observation, mut bulk: usize, pointer: Option<Pointer>) {
        // Such a witness proves nothing, and would keep the record from being read.
        if let Err(damage) = one.witness.case("") {
            let (title, reason) = (one.witness.manifest.title, damage.to_string());
            let reason = reason.lines().next().unwrap_or_default();
            let line = format!("imigate cannot read its own witness for \"{title}\": {reason}");
            return if one.baseline == Baseline::Same { &mut self.record.warnings } else { &mut self.evidence.gaps }
                .push(line);
        }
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

    /// True at most once. Only a baseline that is right can be believed before the replay is over.
    /// Where it has no answer, a later failure of both builds may well explain this one.
    pub fn is_first_red(&mut self, one: &Observation) -> bool {
        let can_tell = one.baseline == Baseline::Right || one.source != Source::Search || self.replayed;
        let may_be_excused = if self.surveyed { self.evidence.survey.excuses(one) } else { Survey::may_excuse(one) };
        let is_first = !self.said_red
            && can_tell
            && one.baseline != Baseline::NoAnswer
            && !may_be_excused
            && is_surely_red(one, &self.evidence, &self.known);
        self.said_red |= is_first;
        is_first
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

    fn journal() -> Journal {
        Journal::new(Record::empty(Seed(1), Shard::WHOLE), KnownCauses::default(), &Brief::default())
    }

    fn signature() -> Signature {
        Corpus::shipped().witnesses().next().unwrap().manifest.signature.clone()
    }

    #[test]
    fn an_unreadable_witness_is_a_gap_unless_the_baseline_has_the_bug_too() {
        for (baseline, gaps_and_warnings) in [(Baseline::Right, (1, 0)), (Baseline::Same, (0, 1))] {
            let mut journal = journal();
            let mut damaged = Observation::sample(signature(), baseline);
            damaged.witness.files.clear();
            journal.enter(damaged, 1, None);
            assert_eq!((journal.evidence.gaps.len(), journal.record.warnings.len()), gaps_and_warnings);
        }
    }

    #[test]
    fn an_option_makes_a_failure_stand_out_until_one_with_it_is_noted() {
        let (mut journal, plain) = (journal(), Signature { options: Default::default(), ..signature() });
        let limited = Signature { options: ["-depth-limit".into()].into(), ..plain.clone() };
        journal.enter(Observation::sample(plain.clone(), Baseline::Absent), 1, None);
        assert_eq!([&plain, &limited].map(|rough| journal.has_new_options(rough, Baseline::Absent)), [false, true]);
        assert!(!journal.has_new_options(&limited, Baseline::Same));
        journal.enter(Observation::sample(limited.clone(), Baseline::Absent), 1, None);
        assert!(!journal.has_new_options(&limited, Baseline::Absent));
    }

    #[test]
    fn a_regression_that_imitator_warns_of_stands_for_no_other() {
        let silent = Signature { options: Default::default(), ..signature() };
        let warned = Signature { options: ["-ih".into()].into(), warned: true, ..silent.clone() };
        let one = Observation::sample(warned.clone(), Baseline::Right);
        assert_eq!([warned, silent].map(|rough| stands_for(&one, &rough, Baseline::Right)), [true, false]);
    }

    #[test]
    fn an_old_failure_that_looks_like_an_undated_one_may_date_it() {
        let mut journal = journal();
        journal.enter(Observation::sample(signature(), Baseline::NoAnswer), 1, None);
        let look = journal.look(&signature(), Baseline::Same);
        assert!(look.may_settle_another && !look.familiar);
    }
}
