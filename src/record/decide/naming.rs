//! From observations whose colour is settled to findings. A name never joins a red one with one that is not.

use std::collections::{BTreeMap, BTreeSet};

use super::Reason;
use crate::record::{Finding, FindingStatus, KnownCauses, Observation, by_cause};
use crate::triage::{Cause, CauseId, Lineage, Member, Signature, name_causes};

pub(super) struct Classified<'a> {
    pub observation: &'a Observation,
    pub reason: Reason,
    pub status: FindingStatus,
    /// The known cause that the reason rests on.
    pub cause: Option<CauseId>,
}

pub(super) fn findings(
    classified: Vec<Classified<'_>>,
    causes: &[Cause],
    known: &KnownCauses,
) -> (Vec<Finding>, BTreeMap<CauseId, Reason>) {
    let (mut red, rest): (Vec<_>, Vec<_>) = classified.into_iter().partition(|one| one.status.fails_gate());
    // A new fault may break the witness of an open bug that the baseline does not have. It is not that bug.
    let signatures: Vec<&Signature> = red.iter().map(|one| one.observation.signature()).collect();
    let explains_all = |id: &CauseId| {
        let own = || causes.iter().filter(|cause| cause.id == *id);
        known.of_cause(id).all(|witness| !witness.open)
            || signatures.iter().all(|signature| own().any(|cause| cause.signature.covers(signature)))
    };
    if red.iter().any(|one| one.cause.is_none()) {
        red.retain(|one| one.cause.as_ref().is_none_or(explains_all));
    }
    let mut taken: BTreeSet<CauseId> =
        known.witnesses().iter().flat_map(|witness| witness.aliases.iter().chain([&witness.cause])).cloned().collect();
    let is_back = |cause: &Cause| red.iter().any(|one| one.cause.as_ref() == Some(&cause.id));
    let old: Vec<Cause> = causes.iter().filter(|cause| !is_back(cause)).cloned().collect();
    let rest_ids = name_causes(&old, &members(&rest, |_| Lineage::Inherited), &mut taken);
    // A cause that passes, or is muted, lends its identity to nothing that fails the gate.
    let free = |cause: &&Cause| {
        is_back(cause) || cause.alive.is_none() && !rest_ids.contains(&cause.id) && explains_all(&cause.id)
    };
    let free: Vec<Cause> = causes.iter().filter(free).cloned().collect();
    let red_ids = name_causes(&free, &members(&red, Observation::lineage), &mut taken);

    let named: Vec<_> = red.iter().zip(red_ids).chain(rest.iter().zip(rest_ids)).collect();
    let mut reasons: BTreeMap<CauseId, Reason> = BTreeMap::new();
    for (one, id) in &named {
        reasons.entry(id.clone()).and_modify(|reason| *reason = one.reason.min(*reason)).or_insert(one.reason);
    }
    // The reason of a finding that fails the gate must be true of every witness that it shows.
    let is_shown =
        |(one, id): &(&Classified<'_>, CauseId)| !one.status.fails_gate() || reasons.get(id) == Some(&one.reason);
    (by_cause(named.into_iter().filter(is_shown).map(|(one, id)| finding(one, id, known))), reasons)
}

fn members<'a>(classified: &'a [Classified<'a>], lineage: impl Fn(&Observation) -> Lineage) -> Vec<Member<'a>> {
    let member = |one: &'a Classified<'a>| Member {
        signature: one.observation.signature(),
        lineage: lineage(one.observation),
        cause: one.cause.as_ref(),
    };
    classified.iter().map(member).collect()
}

fn finding(one: &Classified<'_>, id: CauseId, known: &KnownCauses) -> Finding {
    let Observation { witness, found, hits, .. } = one.observation;
    let in_corpus = known.of_cause(&id).next().is_some();
    Finding {
        aliases: known.of_cause(&id).flat_map(|witness| witness.aliases.clone()).collect(),
        check: found.check.clone(),
        status: if in_corpus && one.status.fails_gate() { FindingStatus::Regressed } else { one.status },
        lineage: match one.observation.lineage() {
            // What is shown to be old was not brought by the change, whatever the baseline does on these files.
            Lineage::Introduced if one.status == FindingStatus::Known => Lineage::Inherited,
            lineage => lineage,
        },
        in_corpus,
        muted: known.muted(&id).map(str::to_owned),
        title: String::new(),
        witness: String::new(),
        locations: 0,
        transitions: 0,
        first_model: found.ordinal,
        first_seconds: found.seconds,
        hits: *hits,
        witnesses: vec![witness.clone()],
        id,
    }
}
