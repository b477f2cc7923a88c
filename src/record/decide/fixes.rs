//! Which open causes a build has fixed. That takes a proof too: the witnesses pass, and nothing near them fails.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::corpus::Status;
use crate::record::{Confirmed, Evidence, Finding, KnownCauses, Replay, ReplayResult};
use crate::triage::{CauseId, Signature};

const MASKED: &str = "it passes, but its bug still shows on another model";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CauseState {
    Fixed,
    /// Its witnesses pass, and it shows on another model.
    Masked,
    StillFails,
}

/// The replays, of which an open witness passes only if that is a proof, and the state of each open cause that has one.
pub(super) fn settle(
    evidence: &Evidence,
    findings: &[Finding],
    known: &KnownCauses,
) -> (Vec<Replay>, BTreeMap<CauseId, CauseState>) {
    let (mut replays, mut states) = (worst_of_each(&evidence.replays), BTreeMap::new());
    let mut by_cause: BTreeMap<CauseId, Vec<&mut Replay>> = BTreeMap::new();
    for replay in replays.iter_mut().filter(|replay| replay.status == Some(Status::Open)) {
        replay.cause.clone().into_iter().zip([replay]).for_each(|(id, it)| by_cause.entry(id).or_default().push(it));
    }
    // Such a build also refuses the models that it used to crash on, or accept wrongly.
    let mut failing = findings.iter().filter(|finding| finding.status.fails_gate()).flat_map(|it| &it.witnesses);
    let refuses_valid_models = failing.any(|witness| witness.manifest.signature.is_refusal_of_input());
    // An export, say, agrees with an analysis that is as wrong as it is.
    let is_basically_wrong =
        evidence.observations.iter().any(|one| one.confirmed == Confirmed::Always && one.signature().is_basic());
    for (cause, mut own) in by_cause {
        let is_basic = || known.of_cause(&cause).flat_map(|witness| &witness.signature).any(Signature::is_basic);
        let has = |result| own.iter().any(|replay| replay.result == result);
        let is_unvaried =
            |replay: &&mut Replay| replay.digest.as_ref().is_some_and(|it| evidence.unvaried.contains(it));
        let (state, doubt) = if has(ReplayResult::Fails) || has(ReplayResult::Flaky) {
            (Some(CauseState::StillFails), None)
        } else if refuses_valid_models {
            (None, Some("a pass may be an accident while the build refuses valid models"))
        } else if has(ReplayResult::Passes) && findings.iter().any(|finding| finding.id == cause) {
            (Some(CauseState::Masked), Some(MASKED))
        } else if is_basically_wrong && !is_basic() {
            (None, Some("a pass may be an accident while the build gets plain reachability wrong"))
        } else if own.iter().any(is_unvaried) {
            (None, Some("it passes, but the run ended before the models near it were tried"))
        } else {
            (own.iter().all(|replay| replay.result == ReplayResult::Passes).then_some(CauseState::Fixed), None)
        };
        for (replay, doubt) in own.iter_mut().filter(|replay| replay.is_good_news()).zip(doubt.iter().cycle()) {
            (replay.result, replay.detail) = (ReplayResult::Inconclusive, (*doubt).into());
        }
        states.extend(state.map(|state| (cause, state)));
    }
    (replays, states)
}

pub(super) fn is_masked(replay: &Replay) -> bool {
    replay.detail == MASKED
}

/// A witness passes only if every shard says so.
fn worst_of_each(replays: &[Replay]) -> Vec<Replay> {
    let mut replays = replays.to_vec();
    replays.sort_by(|a, b| (&a.name, &a.digest, a.result).cmp(&(&b.name, &b.digest, b.result)));
    replays.dedup_by(|later, earlier| (&later.name, &later.digest) == (&earlier.name, &earlier.digest));
    replays
}
