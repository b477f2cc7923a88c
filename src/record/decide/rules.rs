//! The colour of one observation. `docs/triage.md` has the same table.

use std::collections::BTreeSet;

use super::Reason;
use crate::check::Fault;
use crate::record::{Baseline, Confirmed, Evidence, KnownCauses, KnownWitness, Observation, OldBug, Source};
use crate::triage::{Cause, CauseId, Lineage, Signature, needs_broken_option};

/// What the colour of an observation may depend on, beyond itself. None of it depends on their order.
pub(super) struct Context<'a> {
    evidence: &'a Evidence,
    known: &'a KnownCauses,
    /// The known causes, each alive as its witnesses and their variations are on this build.
    pub causes: Vec<Cause>,
    /// Those that this build has, and that are not the change's doing.
    old: Vec<Cause>,
    /// Those of which a witness fails.
    failing: BTreeSet<&'a CauseId>,
    /// The open causes that only the baseline masked.
    unmasked: BTreeSet<&'a CauseId>,
    flaky: BTreeSet<(Signature, Baseline)>,
}

impl<'a> Context<'a> {
    pub fn new(evidence: &'a Evidence, known: &'a KnownCauses) -> Self {
        let replays: Vec<_> =
            evidence.observations.iter().filter_map(|one| Some((known.replayed(one)?, one))).collect();
        let unmasked = replays.iter().filter(|(witness, one)| witness.open && was_masked(one, evidence));
        let unmasked: BTreeSet<_> = unmasked.map(|(witness, _)| &witness.cause).collect();
        let alive = |id: &CauseId| {
            let failing = replays.iter().filter(|(witness, _)| witness.cause == *id);
            let lineage = failing.map(|(witness, one)| match one.lineage() {
                Lineage::Unknown if witness.open => Lineage::Inherited,
                lineage => lineage,
            });
            // A mute holds whether or not the witness still fails.
            if known.muted(id).is_some() || unmasked.contains(id) { Some(Lineage::Inherited) } else { lineage.min() }
        };
        let stored = known.witnesses().iter().filter_map(|witness| Some((&witness.cause, witness.signature.as_ref()?)));
        let present = replays.iter().map(|(witness, one)| (&witness.cause, one.signature()));
        let causes = stored.chain(present).collect::<BTreeSet<_>>().into_iter();
        let causes =
            causes.map(|(id, signature)| Cause { id: id.clone(), signature: signature.clone(), alive: alive(id) });
        let flaky = evidence.observations.iter().filter(|one| one.confirmed == Confirmed::Sometimes);
        let flaky = flaky.map(|one| (one.signature().identifying_part(), one.baseline)).collect();
        let failing = replays.iter().map(|(witness, _)| &witness.cause).collect();
        let mut context = Self { evidence, known, causes: causes.collect(), old: Vec::new(), failing, unmasked, flaky };
        let masked: BTreeSet<_> = evidence.observations.iter().filter_map(|one| context.varied(one)).collect();
        for cause in context.causes.iter_mut().filter(|cause| masked.contains(&cause.id)) {
            cause.alive = Some(Lineage::Inherited);
        }
        context.old = context.causes.iter().filter(|cause| cause.alive == Some(Lineage::Inherited)).cloned().collect();
        context
    }

    /// The open cause whose witnesses pass, and that this failure shows all the same: as a variation of one of them,
    /// or as an old failure of the search. A cause that is alive takes it instead if it says more about it.
    fn varied(&self, one: &Observation) -> Option<&'a CauseId> {
        let origin = match (&one.source, one.baseline) {
            (Source::Variation(digest), _) => Some(digest),
            (Source::Search, Baseline::Same) => None,
            _ => return None,
        };
        let is_sought = |witness: &&'a KnownWitness| witness.open && origin.is_none_or(|it| witness.digest == *it);
        let sought = |cause: &Cause| {
            self.known
                .witnesses()
                .iter()
                .filter(is_sought)
                .find(|it| it.cause == cause.id)
                .map(|witness| &witness.cause)
        };
        let covering = self.causes.iter().filter(|cause| cause.signature.covers(one.signature()));
        let rivals = covering.map(|cause| (cause, sought(cause).filter(|_| !self.failing.contains(&cause.id))));
        // Only a variation has a reason to prefer its own cause. In the search, a tie goes to the one that is alive.
        let rank = |(cause, sought): &(&Cause, Option<_>)| {
            let resemblance = origin.and_then(|_| cause.resemblance(one.signature()));
            (cause.fit(one.signature()), resemblance, sought.is_some() == origin.is_some())
        };
        rivals.filter(|(cause, sought)| sought.is_some() || self.failing.contains(&cause.id)).max_by_key(rank)?.1
    }

    /// The reason, and the known cause that it rests on.
    pub fn classify(&self, one: &Observation) -> (Reason, Option<CauseId>) {
        let (replayed, varied) = (self.known.replayed(one), self.varied(one));
        let own_cause = replayed.map(|witness| &witness.cause).or(varied).cloned();
        // A fault that comes and goes may pass every confirmation by luck, on another model.
        let flaky = replayed.is_none() && self.flaky.contains(&(one.signature().identifying_part(), one.baseline));
        match (one.baseline, replayed) {
            _ if flaky || one.confirmed == Confirmed::Sometimes => (Reason::Flaky, own_cause),
            (Baseline::Same, _) => (Reason::BaselineHasIt, own_cause),
            (Baseline::Otherwise, None | Some(KnownWitness { open: true, .. })) => {
                (Reason::BaselineIsWrongToo, own_cause)
            }
            (_, Some(witness)) if witness.open && was_masked(one, self.evidence) => (Reason::Unmasked, own_cause),
            // IMITATOR promises nothing under such options, so the baseline was right by luck.
            (Baseline::Right, None) if one.signature().warned => (Reason::Warned, None),
            (Baseline::Right, Some(witness)) if witness.open && one.signature().warned => {
                (self.standing(&witness.cause, true), own_cause)
            }
            // No mute covers what the baseline gets right.
            (Baseline::Right, _) | (Baseline::Refuses, Some(_)) => {
                (self.introduced(one), own_cause.filter(|cause| self.known.muted(cause).is_none()))
            }
            (_, Some(witness)) => (self.standing(&witness.cause, witness.open), own_cause),
            (_, None) => varied.map_or_else(|| self.by_likeness(one), |cause| (self.standing(cause, true), own_cause)),
        }
    }

    fn introduced(&self, one: &Observation) -> Reason {
        let (signature, fault) = (one.signature(), &one.signature().fault);
        let improved = self.evidence.improves(signature.analysis);
        let like_old = || {
            let mut like = self.old.iter().filter(|cause| cause.signature.covers(signature));
            let is_known = like.any(|cause| improved || self.unmasked.contains(&cause.id));
            one.source == Source::Search && (is_known || improved && self.is_like_a_shared_one(signature))
        };
        // A kind of mistake is one cause. A baseline that mishandles it on other files refuses these by luck.
        let is_old_mistake = || !one.witness.has_valid_input() && self.shared().any(|other| other == signature);
        match (one.confirmed, one.old_bug) {
            _ if one.source == Source::Search && is_old_mistake() => Reason::LikeBaselineBug,
            (Confirmed::Always, OldBug::Itself) if one.source == Source::Search => Reason::LikeBaselineBug,
            (Confirmed::Always, OldBug::Beneath) if improved => Reason::Uncovered,
            // A wrong answer may have cut the analysis short.
            (Confirmed::Always, _) if improved && *fault == Fault::Hang || like_old() => Reason::Uncovered,
            (Confirmed::Always, OldBug::OutOfTime) if improved => Reason::Unconfirmed,
            (Confirmed::Always, _) if one.baseline == Baseline::Refuses => Reason::BaselineRefuses,
            (Confirmed::Always, _) => Reason::BaselineIsRight,
            // One slow run or one signal is as likely the machine's doing as the change's.
            _ if *fault == Fault::Hang || fault.is_bare_signal() || like_old() => Reason::Unsettled,
            _ => Reason::Unconfirmed,
        }
    }

    /// The failures that both builds have.
    fn shared(&self) -> impl Iterator<Item = &Signature> {
        let is_shared = |one: &&Observation| one.baseline == Baseline::Same && one.confirmed == Confirmed::Always;
        self.evidence.observations.iter().filter(is_shared).map(Observation::signature)
    }

    fn is_like_a_shared_one(&self, signature: &Signature) -> bool {
        self.shared().any(|other| other.covers(signature) || signature.covers(other))
    }

    fn standing(&self, cause: &CauseId, open: bool) -> Reason {
        match self.known.muted(cause) {
            Some(_) => Reason::Muted,
            None if open => Reason::OpenCause,
            None => Reason::FixedCause,
        }
    }

    /// Where the baseline cannot tell, the known causes do, and what it does on other files.
    fn by_likeness(&self, one: &Observation) -> (Reason, Option<CauseId>) {
        let (signature, evidence) = (one.signature(), self.evidence);
        let is_sure = one.confirmed == Confirmed::Always && one.old_bug != OldBug::OutOfTime;
        let if_sure = |reason| if is_sure { reason } else { Reason::Unsettled };
        if one.advisory && signature.fault.has_valuation() && one.old_bug != OldBug::Itself {
            return (if_sure(Reason::Advisory), None);
        }
        if let Some(cause) = Cause::best(&self.old, signature, Lineage::Unknown) {
            return (self.standing(&cause.id, true), Some(cause.id.clone()));
        }
        if one.old_bug == OldBug::Itself || self.is_like_a_shared_one(signature) {
            return (Reason::LikeBaselineBug, None);
        }
        if needs_broken_option(signature, &self.old) {
            return (Reason::BrokenOption, None);
        }
        if let Some(cause) = Cause::best(&self.causes, signature, Lineage::Unknown) {
            let open = cause.alive.is_none() && self.known.of_cause(&cause.id).any(|witness| witness.open);
            let reason = self.standing(&cause.id, open);
            return (if open { reason } else { if_sure(reason) }, Some(cause.id.clone()));
        }
        let reason = match one.baseline {
            Baseline::Refuses | Baseline::NoAnswer if signature.warned => Reason::Warned,
            Baseline::Refuses => Reason::BaselineRefuses,
            Baseline::Absent if !evidence.missing.is_empty() => Reason::Undated,
            // A change to a build that did not start has broken nothing.
            Baseline::Absent if evidence.dead_baseline.is_some() && evidence.about_a_change => Reason::Undated,
            _ => Reason::UnknownCause,
        };
        (if_sure(reason), None)
    }
}

/// For the replay of an open witness that the baseline passes: whether that is for a fault, and not for a fix.
/// A fault in shared code can mask a bug of one algorithm, and show only in others.
fn was_masked(one: &Observation, evidence: &Evidence) -> bool {
    matches!(one.baseline, Baseline::Right | Baseline::Refuses)
        && (one.old_bug == OldBug::Itself || evidence.improves(one.signature().analysis) || evidence.is_a_repair())
}
