use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::check::{CheckName, Fault};
use crate::corpus::Status;
use crate::record::evidence::Balance;
use crate::record::{Baseline, BehaviourChange, Counts, KnownWitness, OldBug, Source};
use crate::triage::{Family, Feature, Signature};

fn signature(analysis: Family, fault: Fault, features: &[Feature]) -> Signature {
    let features = features.iter().copied().collect();
    Signature { analysis, fault, law: None, options: BTreeSet::new(), warned: false, cure: None, features }
}

fn wrong(analysis: Family) -> Signature {
    signature(analysis, Fault::TooMuch, &[])
}

fn wrong_ef() -> Signature {
    wrong(Family::Reachability)
}

fn not_found(features: &[Feature]) -> Signature {
    signature(Family::Reachability, Fault::crash("Not_found"), features)
}

/// The witness of a known cause has the cause's identity for its digest.
fn replayed(signature: Signature, baseline: Baseline) -> Observation {
    Observation { source: Source::Replay(signature.id(0)), ..Observation::sample(signature, baseline) }
}

fn open(signature: Signature) -> KnownWitness {
    let (cause, digest) = (signature.id(0), signature.id(0));
    KnownWitness { cause, digest, aliases: Vec::new(), open: true, muted: None, signature: Some(signature) }
}

fn fixed(signature: Signature) -> KnownWitness {
    KnownWitness { open: false, ..open(signature) }
}

fn muted(signature: Signature) -> KnownWitness {
    KnownWitness { muted: Some("a duplicate".into()), ..open(signature) }
}

fn check(conclusive: u64, failures: u64) -> CheckRecord {
    let counts = Counts { models: conclusive + failures, conclusive, failures, ..Counts::default() };
    CheckRecord { counts, ..CheckRecord::new(CheckName("check".into()), None) }
}

fn evidence(observations: Vec<Observation>) -> Evidence {
    Evidence { observations, checks: vec![check(100, 0)], ..Evidence::default() }
}

fn weighed(old_bug: OldBug, better: u64, worse: u64) -> Evidence {
    let observation = Observation { old_bug, ..Observation::sample(wrong_ef(), Baseline::Right) };
    Evidence { balance: [(Family::Reachability, Balance { better, worse })].into(), ..evidence(vec![observation]) }
}

fn unconfirmed(confirmed: Confirmed, signature: Signature, baseline: Baseline) -> Evidence {
    evidence(vec![Observation { confirmed, ..Observation::sample(signature, baseline) }])
}

#[test]
fn each_rule_gives_its_reason_and_its_verdict() {
    use Baseline::{Absent, NoAnswer, Right, Same};
    use Gate::{Fail, Pass, Untested};
    use Reason::*;
    let timed = || signature(Family::Reachability, Fault::TooMuch, &[Feature::TimeInterval]);
    let projected = || not_found(&[Feature::Projection]);
    let hang = || signature(Family::Game, Fault::Hang, &[]);
    let with_option = |family| Signature { options: ["-ih".into()].into(), ..wrong(family) };
    let broken_option =
        || [Family::Reachability, Family::Deadlock, Family::Game].map(|family| muted(with_option(family))).to_vec();
    let one = |signature, baseline| evidence(vec![Observation::sample(signature, baseline)]);
    let beside_replay =
        |known, signature| evidence(vec![replayed(known, Absent), Observation::sample(signature, Absent)]);
    let rows: Vec<(&str, Evidence, Vec<KnownWitness>, Reason, Gate)> = vec![
        ("comes and goes", unconfirmed(Confirmed::Sometimes, wrong_ef(), Right), vec![], Flaky, Pass),
        ("the baseline has it", one(wrong_ef(), Same), vec![], BaselineHasIt, Pass),
        (
            "the baseline has a fixed bug too",
            evidence(vec![replayed(wrong_ef(), Same)]),
            vec![fixed(wrong_ef())],
            BaselineHasIt,
            Pass,
        ),
        ("the baseline is right", one(wrong_ef(), Right), vec![], BaselineIsRight, Fail),
        (
            "an open bug covers no regression",
            evidence(vec![replayed(wrong_ef(), Right)]),
            vec![open(wrong_ef())],
            BaselineIsRight,
            Fail,
        ),
        (
            "nor does a mute",
            evidence(vec![replayed(timed(), Right), Observation::sample(wrong_ef(), Right)]),
            vec![muted(timed())],
            BaselineIsRight,
            Fail,
        ),
        ("a fix uncovers an old bug", weighed(OldBug::Beneath, 3, 2), vec![], Uncovered, Pass),
        ("one fix excuses no more than it gains", weighed(OldBug::Beneath, 1, 1), vec![], BaselineIsRight, Fail),
        ("a fix excuses no new bug", weighed(OldBug::None, 9, 1), vec![], BaselineIsRight, Fail),
        ("no time is no proof of age", weighed(OldBug::OutOfTime, 9, 1), vec![], Unconfirmed, Untested),
        (
            "a regression left unconfirmed",
            unconfirmed(Confirmed::OutOfTime, wrong_ef(), Right),
            vec![],
            Unconfirmed,
            Untested,
        ),
        (
            "one with no verdict afresh",
            unconfirmed(Confirmed::NoVerdict, wrong_ef(), Right),
            vec![],
            Unconfirmed,
            Untested,
        ),
        ("one slow run", unconfirmed(Confirmed::OutOfTime, hang(), Right), vec![], Unsettled, Pass),
        (
            "unconfirmed, with no baseline",
            unconfirmed(Confirmed::OutOfTime, wrong_ef(), Absent),
            vec![],
            Unsettled,
            Pass,
        ),
        ("muted", one(timed(), Absent), vec![muted(wrong_ef())], Muted, Pass),
        (
            "like an open bug that still fails",
            beside_replay(wrong_ef(), timed()),
            vec![open(wrong_ef())],
            OpenCause,
            Pass,
        ),
        ("like one that passes", one(timed(), Absent), vec![open(wrong_ef())], UnknownCause, Fail),
        ("a crash with the trigger", beside_replay(projected(), projected()), vec![open(projected())], OpenCause, Pass),
        ("a crash without it", beside_replay(projected(), not_found(&[])), vec![open(projected())], UnknownCause, Fail),
        (
            "like a bug of the baseline",
            evidence(vec![Observation::sample(wrong_ef(), Same), Observation::sample(timed(), NoAnswer)]),
            vec![],
            LikeBaselineBug,
            Pass,
        ),
        ("behind a broken option", one(with_option(Family::Cycle), Absent), broken_option(), BrokenOption, Pass),
        ("which covers no regression", one(with_option(Family::Cycle), Right), broken_option(), BaselineIsRight, Fail),
        ("a silent baseline proves no age", one(wrong_ef(), NoAnswer), vec![], UnknownCause, Fail),
        (
            "a fixed witness fails",
            evidence(vec![replayed(wrong_ef(), Absent)]),
            vec![fixed(wrong_ef())],
            FixedCause,
            Fail,
        ),
        ("a fixed bug on another model", one(wrong_ef(), Absent), vec![fixed(wrong_ef())], FixedCause, Fail),
    ];
    for (rule, evidence, known, reason, verdict) in rows {
        let known = known.into_iter().collect();
        let (decision, last) = (decide(&evidence, &known), evidence.observations.last().unwrap());
        assert_eq!((Context::new(&evidence, &known).classify(last).0, decision.verdict), (reason, verdict), "{rule}");
        assert_eq!(decision.doubts.len(), usize::from(matches!(reason, Unsettled | BrokenOption)), "{rule}");
        assert!(
            decision.findings.iter().all(|finding| !finding.status.fails_gate() || finding.muted.is_none()),
            "{rule}"
        );
    }
}

#[test]
fn a_check_that_old_failures_eat_is_untested() {
    let verdict = |held, failed| {
        decide(&Evidence { checks: vec![check(held, failed)], ..Evidence::default() }, &KnownCauses::default()).verdict
    };
    assert_eq!([verdict(0, 10), verdict(5, 95), verdict(30, 70)], [Gate::Untested, Gate::Untested, Gate::Pass]);
}

#[test]
fn a_build_that_refuses_valid_models_fixes_no_open_witness() {
    let results = |fault, baseline| {
        let passing = |status| Replay {
            name: format!("{status:?}"),
            cause: None,
            digest: None,
            status: Some(status),
            result: ReplayResult::Passes,
            detail: String::new(),
        };
        let found = Observation::sample(signature(Family::Reachability, fault, &[]), baseline);
        let evidence = Evidence { replays: [Status::Fixed, Status::Open].map(passing).into(), ..evidence(vec![found]) };
        decide(&evidence, &KnownCauses::default()).replays.iter().map(|replay| replay.result).collect::<Vec<_>>()
    };
    assert_eq!(results(Fault::Refusal, Baseline::Right), [ReplayResult::Passes, ReplayResult::Inconclusive]);
    assert_eq!(results(Fault::Refusal, Baseline::Same), [ReplayResult::Passes; 2]);
    assert_eq!(results(Fault::TooMuch, Baseline::Right), [ReplayResult::Passes; 2]);
}

#[test]
fn a_change_of_behaviour_fails_the_gate_only_on_request() {
    let change = BehaviourChange {
        kind: "the label".into(),
        count: 1,
        command: String::new(),
        files: Default::default(),
        diff: String::new(),
    };
    let verdict = |fail_on| {
        decide(&Evidence { changes: vec![change.clone()], fail_on, ..evidence(Vec::new()) }, &KnownCauses::default())
            .verdict
    };
    assert_eq!([verdict(FailOn::Finding), verdict(FailOn::Change)], [Gate::Pass, Gate::Fail]);
}

#[test]
fn a_new_finding_never_gets_the_identity_of_a_muted_cause() {
    let decision = decide(
        &evidence(vec![Observation::sample(wrong_ef(), Baseline::Right)]),
        &[muted(wrong_ef())].into_iter().collect(),
    );
    assert_eq!(decision.findings.iter().map(|finding| finding.id.clone()).collect::<Vec<_>>(), [wrong_ef().id(1)]);
}

#[test]
fn one_change_is_one_cause_where_its_failures_have_a_common_core() {
    let causes = |signatures: Vec<Signature>| {
        let observations =
            signatures.into_iter().map(|signature| Observation::sample(signature, Baseline::Right)).collect();
        decide(&evidence(observations), &KnownCauses::default()).findings.len()
    };
    let with = |family, feature| signature(family, Fault::TooLittle, &[feature]);
    assert_eq!(causes(vec![wrong(Family::Deadlock), wrong(Family::Cycle)]), 2);
    assert_eq!(causes(vec![wrong(Family::Deadlock), wrong(Family::Cycle), wrong(Family::Game)]), 1);
    assert_eq!(causes(vec![with(Family::Deadlock, Feature::Urgency), with(Family::Game, Feature::Urgency)]), 1);
    assert_eq!(causes(vec![with(Family::Reachability, Feature::Rates), wrong(Family::Game)]), 1);
}

fn any_signature() -> impl Strategy<Value = Signature> {
    let families = prop::sample::select(vec![Family::Reachability, Family::Deadlock, Family::Game]);
    let faults = prop::sample::select(vec![Fault::TooMuch, Fault::TooLittle, Fault::crash("Not_found")]);
    let features = prop::sample::subsequence(vec![Feature::Projection, Feature::Deadline, Feature::Reset], 0..3);
    (families, faults, features).prop_map(|(family, fault, features)| signature(family, fault, &features))
}

fn any_observation() -> impl Strategy<Value = Observation> {
    let baselines = prop::sample::select(vec![Baseline::Same, Baseline::Right, Baseline::NoAnswer, Baseline::Absent]);
    let confirmed = prop::sample::select(
        [[Confirmed::Always; 3], [Confirmed::Sometimes, Confirmed::OutOfTime, Confirmed::Always]].concat(),
    );
    let old_bugs = prop::sample::select(vec![OldBug::None, OldBug::Beneath, OldBug::OutOfTime]);
    (any_signature(), baselines, confirmed, old_bugs, any::<bool>()).prop_map(
        |(signature, baseline, confirmed, old_bug, replay)| Observation {
            confirmed,
            old_bug,
            ..if replay { replayed(signature, baseline) } else { Observation::sample(signature, baseline) }
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn neither_order_nor_shards_change_a_verdict_or_an_identity(
        (observations, shuffled) in prop::collection::vec(any_observation(), 0..8).prop_flat_map(|all| (Just(all.clone()), Just(all).prop_shuffle())),
        known in prop::collection::vec((any_signature(), 0..3usize), 0..4),
        (split, better) in (0..8usize, 0..3u64),
    ) {
        let known: KnownCauses = known.into_iter().map(|(signature, kind)| [open, fixed, muted][kind](signature)).collect();
        let balanced = |observations, better, worse| Evidence { balance: [(Family::Game, Balance { better, worse })].into(), ..evidence(observations) };
        let (first, second) = shuffled.split_at(split.min(shuffled.len()));
        let mut sharded = balanced(first.to_vec(), better, 0);
        sharded.append(balanced(second.to_vec(), 0, 1));
        let [whole, merged] = [balanced(observations, better, 1), sharded].map(|evidence| decide(&evidence, &known));
        let causes = |decision: &Decision| decision.findings.iter().map(|finding| (finding.id.clone(), finding.status)).collect::<BTreeSet<_>>();
        prop_assert_eq!((whole.verdict, causes(&whole), &whole.reasons), (merged.verdict, causes(&merged), &merged.reasons));
    }

    #[test]
    fn naming_never_changes_a_colour(
        observations in prop::collection::vec(any_observation(), 0..8),
        known in prop::collection::vec((any_signature(), 0..3usize), 0..4),
    ) {
        let known: KnownCauses = known.into_iter().map(|(signature, kind)| [open, fixed, muted][kind](signature)).collect();
        let evidence = evidence(observations);
        let context = Context::new(&evidence, &known);
        let is_red = |one: &Observation| one.confirmed == Confirmed::Always && context.classify(one).0.status().is_some_and(|status| status.fails_gate());
        prop_assert_eq!(decide(&evidence, &known).verdict == Gate::Fail, evidence.observations.iter().any(is_red));
    }
}
