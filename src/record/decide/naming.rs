//! From observations whose colour is settled to findings. A name never joins a red one with one that is not.

use std::collections::{BTreeMap, BTreeSet};

use super::Reason;
use crate::record::{Finding, FindingStatus, KnownCauses, Observation, by_cause};
use crate::triage::{Cause, CauseId, Lineage, Member, name_causes};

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
    let (red, rest): (Vec<_>, Vec<_>) = classified.into_iter().partition(|one| one.status.fails_gate());
    let mut taken: BTreeSet<CauseId> =
        known.witnesses().iter().flat_map(|witness| witness.aliases.iter().chain([&witness.cause])).cloned().collect();
    let is_back = |cause: &Cause| red.iter().any(|one| one.cause.as_ref() == Some(&cause.id));
    let old: Vec<Cause> = causes.iter().filter(|cause| !is_back(cause)).cloned().collect();
    let rest_ids = name_causes(&old, &members(&rest, |_| Lineage::Inherited), &mut taken);
    // A cause that passes, or is muted, lends its identity to nothing that fails the gate.
    let free = |cause: &&Cause| is_back(cause) || cause.alive.is_none() && !rest_ids.contains(&cause.id);
    let free: Vec<Cause> = causes.iter().filter(free).cloned().collect();
    let red_ids = name_causes(&free, &members(&red, |one| one.baseline.lineage()), &mut taken);

    let named: Vec<_> = red.iter().zip(red_ids).chain(rest.iter().zip(rest_ids)).collect();
    let mut reasons: BTreeMap<CauseId, Reason> = BTreeMap::new();
    for (one, id) in &named {
        reasons.entry(id.clone()).and_modify(|reason| *reason = one.reason.min(*reason)).or_insert(one.reason);
    }
    (by_cause(named.into_iter().map(|(one, id)| finding(one, id, known))), reasons)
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
    let Observation { witness, baseline, found, hits, .. } = one.observation;
    let in_corpus = known.of_cause(&id).next().is_some();
    Finding {
        aliases: known.of_cause(&id).flat_map(|witness| witness.aliases.clone()).collect(),
        check: found.check.clone(),
        status: if in_corpus && one.status.fails_gate() { FindingStatus::Regressed } else { one.status },
        lineage: baseline.lineage(),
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
