//! The one place where a run gets its colour. It does no I/O and reads no clock.

mod fixes;
mod naming;
mod reason;
mod rules;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub(crate) use self::fixes::CauseState;
use self::naming::Classified;
pub(crate) use self::reason::Reason;
use self::rules::Context;
use super::{
    Baseline, Change, CheckRecord, CheckStatus, Confirmed, Evidence, FailOn, Finding, FindingStatus, Gate, KnownCauses,
    Observation, Replay, ReplayResult, Source,
};
use crate::corpus::Witness;
use crate::text::{counted, truncate};
use crate::triage::CauseId;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decision {
    pub verdict: Gate,
    pub findings: Vec<Finding>,
    pub reasons: BTreeMap<CauseId, Reason>,
    pub checks: Vec<CheckRecord>,
    pub replays: Vec<Replay>,
    pub states: BTreeMap<CauseId, CauseState>,
    /// Wrong answers that are only reported, the smallest first.
    pub notices: Vec<Witness>,
    /// The verdict is a failure since `fail-on` asks for that.
    pub fails_on_change: bool,
    /// For each algorithm whose worse answers a fix excuses, one of them.
    pub uncovered: Vec<Change>,
    /// What keeps the run from passing, findings aside.
    pub gaps: Vec<String>,
    /// What is unsettled, and does not.
    pub doubts: Vec<String>,
}

pub(crate) fn decide(evidence: &Evidence, known: &KnownCauses) -> Decision {
    let evidence = &*evidence.less_accepted();
    let context = Context::new(evidence, known);
    let mut observations: Vec<&Observation> = evidence.observations.iter().collect();
    observations.sort_by_key(|one| (one.signature(), one.baseline, &one.source, one.confirmed, &one.witness.files));
    let (mut classified, mut others) = (Vec::new(), Vec::new());
    for observation in observations {
        let (reason, cause) = context.classify(observation);
        let settled = matches!(observation.confirmed, Confirmed::Always | Confirmed::Sometimes);
        match reason.status() {
            Some(status) if settled => classified.push(Classified { observation, reason, status, cause }),
            // It is old, and its witness is not worth keeping.
            Some(_) => {}
            None => others.push((reason, observation)),
        }
    }
    let (mut findings, reasons) = naming::findings(classified, &context.causes, known);
    let with = |wanted| others.iter().filter(move |(reason, _)| *reason == wanted).map(|(_, one)| *one);

    let (mut gaps, mut doubts) = ([&evidence.missing[..], &evidence.gaps].concat(), Vec::new());
    let is_red = findings.iter().any(|finding| finding.status.fails_gate());
    if is_red { &mut doubts } else { &mut gaps }.extend(with(Reason::Unconfirmed).map(unconfirmed));
    doubts.extend(with(Reason::Unsettled).map(unconfirmed));
    for reason in [Reason::Undated, Reason::BrokenOption, Reason::Warned] {
        let unfiled =
            |one: &Observation| format!("not filed, since {}: {}", reason.words(), one.witness.manifest.title);
        doubts.extend(with(reason).map(unfiled));
    }
    let (mut checks, (replays, states)) = (evidence.checks.clone(), fixes::settle(evidence, &findings, known));
    let mut notices: Vec<Witness> = with(Reason::Advisory).map(|one| one.witness.clone()).collect();
    notices.sort_by_cached_key(Witness::bulk);
    let fails_on_change = evidence.fail_on == FailOn::Change && !(evidence.changes.is_empty() && notices.is_empty())
        || evidence.fails_on_speed();
    let verdict = colour(&mut findings, &mut checks, &replays, &gaps, evidence.has_baseline);
    let verdict = if fails_on_change { Gate::Fail } else { verdict };
    doubts.extend(untested_alike(&checks, evidence.has_baseline).map(CheckRecord::shortfall));
    doubts.extend(unguarded(&replays).chain(thin_checks(&checks)));
    doubts.dedup();
    let uncovered = uncovered(with(Reason::Uncovered), evidence);
    Decision { verdict, findings, reasons, checks, replays, states, notices, fails_on_change, uncovered, gaps, doubts }
}

/// Whether the observation fails the gate, and is unlikely to be excused by what the run has yet to see.
pub(crate) fn is_surely_red(one: &Observation, evidence: &Evidence, known: &KnownCauses) -> bool {
    let may_be_a_repair = one.baseline == Baseline::Right
        && (evidence.balance.values().any(|balance| balance.better > 0)
            || one.source != Source::Search && known.replayed(one).is_some_and(|witness| witness.open));
    let status = || Context::new(evidence, known).classify(one).0.status();
    one.confirmed == Confirmed::Always && !may_be_a_repair && status().is_some_and(FindingStatus::fails_gate)
}

/// Puts the findings in order, and gives each check and the run its status.
pub(super) fn colour(
    findings: &mut [Finding],
    checks: &mut [CheckRecord],
    replays: &[Replay],
    gaps: &[String],
    has_baseline: bool,
) -> Gate {
    findings.sort_by_cached_key(|one| (!one.status.fails_gate(), one.rank(), one.title.clone(), one.id.clone()));
    let failing = || findings.iter().filter(|finding| finding.status.fails_gate());
    for check in checks.iter_mut() {
        check.conclude(failing().any(|finding| finding.check == check.name));
    }
    if failing().next().is_some() {
        Gate::Fail
    } else if replays.iter().any(|replay| replay.result == ReplayResult::Damaged) {
        Gate::BadInput
    } else if untested(checks, replays, gaps, has_baseline).is_empty() {
        Gate::Pass
    } else {
        Gate::Untested
    }
}

/// The checks that tested nothing and keep no change from passing: the baseline does no better, and most others ran.
pub(super) fn untested_alike(checks: &[CheckRecord], has_baseline: bool) -> impl Iterator<Item = &CheckRecord> {
    let untested = || checks.iter().filter(|check| check.status == CheckStatus::Inconclusive);
    let tested = checks.iter().filter(|check| matches!(check.status, CheckStatus::Passed | CheckStatus::Known));
    let is_excused = has_baseline && tested.count() >= untested().count();
    untested().filter(move |_| is_excused)
}

/// Why the run cannot be called a pass, findings aside.
pub(super) fn untested(checks: &[CheckRecord], replays: &[Replay], gaps: &[String], has_baseline: bool) -> Vec<String> {
    let mut reasons = gaps.to_vec();
    if untested_alike(checks, has_baseline).next().is_none() {
        reasons.extend(
            checks.iter().filter(|check| check.status == CheckStatus::Inconclusive).map(CheckRecord::shortfall),
        );
    }
    let unsure = replays.iter().filter(|replay| replay.guards_a_fix() && replay.result == ReplayResult::Inconclusive);
    reasons.extend(unsure.map(|replay| format!("the fixed witness `{}` reached no verdict", replay.name)));
    let searched = checks.iter().any(|check| check.counts.conclusive > 0);
    let replayed = replays.iter().any(|replay| matches!(replay.result, ReplayResult::Passes | ReplayResult::Fails))
        || replays.iter().any(fixes::is_masked);
    if reasons.is_empty() && !(searched || checks.is_empty() && replayed) {
        reasons.push("nothing reached a verdict".into());
    }
    reasons
}

fn unconfirmed(one: &Observation) -> String {
    let (check, verdict) = (&one.found.check, truncate(&one.witness.manifest.verdict, 300));
    match one.confirmed {
        Confirmed::NoVerdict => format!("fresh processes reached no verdict on a failure in `{check}`: {verdict}"),
        Confirmed::Always => {
            format!("the run ended before a failure in `{check}` could be traced to an old bug: {verdict}")
        }
        _ => format!("the run ended before a failure in `{check}` could be confirmed: {verdict}"),
    }
}

fn unguarded(replays: &[Replay]) -> impl Iterator<Item = String> {
    let lost = replays.iter().filter(|replay| replay.guards_a_fix() && replay.result == ReplayResult::Unsupported);
    lost.map(|replay| format!("the fixed witness `{}` guards nothing on this build: {}", replay.name, replay.detail))
}

/// Whether it ran too little to reach a verdict.
fn is_thin(check: &&CheckRecord) -> bool {
    check.status == CheckStatus::Skipped && check.lacks.is_none()
}

pub(super) fn is_starved(checks: &[CheckRecord]) -> bool {
    2 * checks.iter().filter(is_thin).count() > checks.iter().filter(|check| check.lacks.is_none()).count()
}

fn thin_checks(checks: &[CheckRecord]) -> Option<String> {
    let thin = checks.iter().filter(is_thin);
    let names: Vec<String> = thin.map(|check| format!("`{}`", check.name)).collect();
    let more = if names.len() > 6 { ", and others" } else { "" };
    (!names.is_empty()).then(|| {
        let shown = names.iter().take(6).cloned().collect::<Vec<_>>().join(", ");
        format!("{} got too few models to reach a verdict: {shown}{more}", counted(names.len() as u64, "check"))
    })
}

fn uncovered<'a>(excused: impl Iterator<Item = &'a Observation>, evidence: &Evidence) -> Vec<Change> {
    let examples: BTreeMap<_, _> = excused.map(|one| (one.signature().analysis, &one.witness)).collect();
    let change = |(family, witness): (_, &Witness)| {
        let worse = evidence.balance.get(&family).map_or(0, |balance| balance.worse);
        Change { count: worse.max(1), ..Change::shown_by(witness) }
    };
    examples.into_iter().map(change).collect()
}
