//! The colour of one observation. `docs/triage.md` has the same table.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::check::Fault;
use crate::record::{Baseline, Confirmed, Evidence, FindingStatus, KnownCauses, Observation, OldBug};
use crate::triage::{Cause, CauseId, Lineage, Signature, needs_broken_option};

/// Why an observation does or does not fail the gate. The most urgent comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    BaselineIsRight,
    FixedCause,
    UnknownCause,
    /// It may be the change's doing, and the run ended before it could tell.
    Unconfirmed,
    Muted,
    BaselineHasIt,
    OpenCause,
    LikeBaselineBug,
    Flaky,
    /// What would tell its age could not be fetched.
    Undated,
    /// A fix has uncovered an old bug.
    Uncovered,
    /// It needs an option that open bugs show to be broken beneath the algorithms.
    BrokenOption,
    /// Like `Unconfirmed`, with nothing that points at the change.
    Unsettled,
}

impl Reason {
    /// `None` if it makes no finding.
    pub(super) fn status(self) -> Option<FindingStatus> {
        match self {
            Self::BaselineIsRight | Self::UnknownCause => Some(FindingStatus::New),
            Self::FixedCause => Some(FindingStatus::Regressed),
            Self::Muted | Self::BaselineHasIt | Self::OpenCause | Self::LikeBaselineBug => Some(FindingStatus::Known),
            Self::Flaky => Some(FindingStatus::Flaky),
            Self::Unconfirmed | Self::Undated | Self::Uncovered | Self::BrokenOption | Self::Unsettled => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::BaselineIsRight => "the baseline gets it right",
            Self::FixedCause => "a bug that was fixed is back",
            Self::UnknownCause => "no known bug explains it, and no baseline shows that it is old",
            Self::Unconfirmed | Self::Unsettled => "the run ended before it was confirmed",
            Self::Muted => "it is muted",
            Self::BaselineHasIt => "the baseline has it too",
            Self::OpenCause => "it is an open bug",
            Self::LikeBaselineBug => "it looks like a bug that the baseline has too",
            Self::Flaky => "it does not always reproduce",
            Self::BrokenOption => "it needs an option that open bugs break in several algorithms",
            Self::Undated => "the run lacks what would tell whether it is old",
            Self::Uncovered => "a fix uncovers an old bug",
        }
    }
}

/// What the colour of an observation may depend on, beyond itself. None of it depends on their order.
pub(super) struct Context<'a> {
    evidence: &'a Evidence,
    known: &'a KnownCauses,
    /// The known causes, each alive as its witnesses are on this build.
    pub causes: Vec<Cause>,
    flaky: BTreeSet<(Signature, Baseline)>,
}

impl<'a> Context<'a> {
    pub fn new(evidence: &'a Evidence, known: &'a KnownCauses) -> Self {
        let replays: Vec<_> =
            evidence.observations.iter().filter_map(|one| Some((known.replayed(one)?, one))).collect();
        let alive = |id: &CauseId| {
            let failing = replays.iter().filter(|(witness, _)| witness.cause == *id);
            let lineage = failing.map(|(witness, one)| match one.baseline.lineage() {
                Lineage::Unknown if witness.open => Lineage::Inherited,
                lineage => lineage,
            });
            // A mute holds whether or not the witness still fails.
            known.muted(id).map(|_| Lineage::Inherited).or(lineage.min())
        };
        let stored = known.witnesses().iter().filter_map(|witness| Some((&witness.cause, witness.signature.as_ref()?)));
        let present = replays.iter().map(|(witness, one)| (&witness.cause, one.signature()));
        let causes = stored.chain(present).collect::<BTreeSet<_>>().into_iter();
        let causes =
            causes.map(|(id, signature)| Cause { id: id.clone(), signature: signature.clone(), alive: alive(id) });
        let flaky = evidence.observations.iter().filter(|one| one.confirmed == Confirmed::Sometimes);
        let flaky = flaky.map(|one| (one.signature().identifying_part(), one.baseline)).collect();
        Self { evidence, known, causes: causes.collect(), flaky }
    }

    /// The reason, and the known cause that it rests on.
    pub fn classify(&self, one: &Observation) -> (Reason, Option<CauseId>) {
        let replayed = self.known.replayed(one);
        let own_cause = replayed.map(|witness| witness.cause.clone());
        // A fault that comes and goes may pass every confirmation by luck, on another model.
        let flaky = replayed.is_none() && self.flaky.contains(&(one.signature().identifying_part(), one.baseline));
        match one.baseline {
            _ if flaky || one.confirmed == Confirmed::Sometimes => (Reason::Flaky, own_cause),
            Baseline::Same => (Reason::BaselineHasIt, own_cause),
            // No mute and no open bug covers what the baseline gets right.
            Baseline::Right => (self.introduced(one), own_cause.filter(|cause| self.known.muted(cause).is_none())),
            Baseline::NoAnswer | Baseline::Absent => match replayed {
                Some(witness) => (self.standing(&witness.cause, witness.open), own_cause),
                None => self.by_likeness(one),
            },
        }
    }

    fn introduced(&self, one: &Observation) -> Reason {
        let fault = &one.signature().fault;
        let balance = self.evidence.balance.get(&one.signature().analysis);
        let improved = balance.is_some_and(|balance| balance.better > balance.worse);
        match (one.confirmed, one.old_bug) {
            (Confirmed::Always, OldBug::Beneath) if improved => Reason::Uncovered,
            (Confirmed::Always, OldBug::OutOfTime) if improved => Reason::Unconfirmed,
            (Confirmed::Always, _) => Reason::BaselineIsRight,
            // One slow run or one signal is as likely the machine's doing as the change's.
            _ if *fault == Fault::Hang || fault.is_bare_signal() => Reason::Unsettled,
            _ => Reason::Unconfirmed,
        }
    }

    fn standing(&self, cause: &CauseId, open: bool) -> Reason {
        match self.known.muted(cause) {
            Some(_) => Reason::Muted,
            None if open => Reason::OpenCause,
            None => Reason::FixedCause,
        }
    }

    /// Where no baseline can tell, the known causes do.
    fn by_likeness(&self, one: &Observation) -> (Reason, Option<CauseId>) {
        let old: Vec<Cause> =
            self.causes.iter().filter(|cause| cause.alive == Some(Lineage::Inherited)).cloned().collect();
        if let Some(cause) = Cause::best(&old, one.signature(), Lineage::Unknown) {
            return (self.standing(&cause.id, true), Some(cause.id.clone()));
        }
        let shared = |other: &&Observation| other.baseline == Baseline::Same && other.confirmed == Confirmed::Always;
        if self.evidence.observations.iter().filter(shared).any(|other| other.signature().covers(one.signature())) {
            return (Reason::LikeBaselineBug, None);
        }
        if needs_broken_option(one.signature(), &old) {
            return (Reason::BrokenOption, None);
        }
        let Some(cause) = Cause::best(&self.causes, one.signature(), Lineage::Unknown) else {
            return match one.confirmed {
                Confirmed::Always if self.evidence.missing.is_empty() => (Reason::UnknownCause, None),
                Confirmed::Always => (Reason::Undated, None),
                _ => (Reason::Unsettled, None),
            };
        };
        let open = cause.alive.is_none() && self.known.of_cause(&cause.id).any(|witness| witness.open);
        let reason =
            if open || one.confirmed == Confirmed::Always { self.standing(&cause.id, open) } else { Reason::Unsettled };
        (reason, Some(cause.id.clone()))
    }
}
