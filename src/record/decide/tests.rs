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
    use Baseline::{Absent, NoAnswer, Refuses, Right, Same};
    use Gate::{Fail, Pass, Untested};
    use Reason::*;
    let timed = || signature(Family::Reachability, Fault::TooMuch, &[Feature::TimeInterval]);
    let projected = || not_found(&[Feature::Projection]);
    let hang = || signature(Family::Game, Fault::Hang, &[]);
    let with_option = |family| Signature { options: ["-ih".into()].into(), ..wrong(family) };
    let warned = || Signature { warned: true, ..with_option(Family::Game) };
    let invalid = crate::corpus::Corpus::built_in().witnesses().find(|witness| !witness.has_valid_input()).unwrap();
    let mistake = |baseline| Observation { witness: invalid.clone(), ..Observation::sample(wrong_ef(), baseline) };
    let broken_option =
        || [Family::Reachability, Family::Deadlock, Family::Game].map(|family| muted(with_option(family))).to_vec();
    let one = |signature, baseline| evidence(vec![Observation::sample(signature, baseline)]);
    let beside_replay =
        |known, signature| evidence(vec![replayed(known, Absent), Observation::sample(signature, Absent)]);
    let masked = |old_bug, better| Evidence {
        observations: vec![Observation { old_bug, ..replayed(wrong_ef(), Right) }],
        ..weighed(old_bug, better, 0)
    };
    let beside = |baseline, old_bug| evidence(vec![Observation { old_bug, ..Observation::sample(timed(), baseline) }]);
    let repair =
        |about_a_change| Evidence { dead_baseline: Some(String::new()), about_a_change, ..one(timed(), Absent) };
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
        ("the baseline was no better", one(wrong_ef(), Baseline::Otherwise), vec![], BaselineIsWrongToo, Pass),
        ("the baseline is right", one(wrong_ef(), Right), vec![], BaselineIsRight, Fail),
        (
            "a bug that the baseline has really fixed is back, though it is still open",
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
        ("the baseline only masks an open bug", masked(OldBug::Itself, 0), vec![open(wrong_ef())], Unmasked, Pass),
        ("a revert brings back an open bug", masked(OldBug::None, 5), vec![open(wrong_ef())], Unmasked, Pass),
        (
            "also where only other algorithms improve",
            Evidence { balance: [(Family::Game, Balance { better: 5, worse: 1 })].into(), ..masked(OldBug::None, 0) },
            vec![open(wrong_ef())],
            Unmasked,
            Pass,
        ),
        ("but never a fixed one", masked(OldBug::None, 5), vec![fixed(wrong_ef())], BaselineIsRight, Fail),
        ("the baseline's error was about something else", weighed(OldBug::Itself, 0, 1), vec![], LikeBaselineBug, Pass),
        ("the baseline was lucky with unsound options", one(warned(), Right), vec![], Warned, Pass),
        ("or lacks them", one(warned(), NoAnswer), vec![], Warned, Pass),
        ("or with their witness", evidence(vec![replayed(warned(), Right)]), vec![open(warned())], OpenCause, Pass),
        (
            "unless that was fixed",
            evidence(vec![replayed(warned(), Right)]),
            vec![fixed(warned())],
            BaselineIsRight,
            Fail,
        ),
        ("without a baseline they are filed", one(warned(), Absent), vec![], UnknownCause, Fail),
        (
            "it mishandles that mistake on other files",
            evidence(vec![mistake(Same), mistake(Right)]),
            vec![],
            LikeBaselineBug,
            Pass,
        ),
        ("but on none", evidence(vec![mistake(Right)]), vec![], BaselineIsRight, Fail),
        (
            "a like crash on valid input may be another",
            evidence([Same, Right].map(|baseline| Observation::sample(projected(), baseline)).to_vec()),
            vec![],
            BaselineIsRight,
            Fail,
        ),
        ("new syntax reaches an old bug", beside(Refuses, OldBug::Itself), vec![], LikeBaselineBug, Pass),
        ("a new feature does", beside(NoAnswer, OldBug::Itself), vec![], LikeBaselineBug, Pass),
        ("an error that is lost", beside(Refuses, OldBug::None), vec![], BaselineRefuses, Fail),
        ("no time to look for its age", beside(Refuses, OldBug::OutOfTime), vec![], Unsettled, Pass),
        ("GitHub failed", Evidence { missing: vec!["503".into()], ..one(timed(), Absent) }, vec![], Undated, Untested),
        ("the repair of a dead build", repair(true), vec![], Undated, Pass),
        ("a dead baseline and no change", repair(false), vec![], UnknownCause, Fail),
        (
            "a repair that hangs",
            Evidence { observations: one(hang(), Right).observations, ..weighed(OldBug::None, 9, 1) },
            vec![],
            Uncovered,
            Pass,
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
        assert_eq!(
            decision.doubts.len(),
            usize::from(matches!(reason, Unsettled | BrokenOption | Undated | Warned)),
            "{rule}"
        );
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
fn a_check_that_both_builds_fail_blocks_nothing_while_most_others_run() {
    let verdict = |has_baseline, eaten| {
        let checks = [vec![check(100, 0); 2], vec![check(0, 50); eaten]].concat();
        let decision = decide(&Evidence { checks, has_baseline, ..Evidence::default() }, &KnownCauses::default());
        (decision.verdict, decision.doubts.len())
    };
    assert_eq!(
        [verdict(true, 1), verdict(true, 3), verdict(false, 1)],
        [(Gate::Pass, 1), (Gate::Untested, 0), (Gate::Untested, 0)]
    );
}

/// The state of an open cause whose witness passes, and the result of that witness, beside one more observation.
fn state(beside: Option<Observation>, change: impl Fn(&mut Evidence)) -> (Option<CauseState>, ReplayResult) {
    let (own, other) = (signature(Family::Game, Fault::TooMuch, &[Feature::Deadline]), with_interval());
    let (name, cause, status) = ("witness".into(), Some(own.id(0)), Some(Status::Open));
    let passing =
        Replay { name, digest: cause.clone(), cause, status, result: ReplayResult::Passes, detail: String::new() };
    let observations = beside.into_iter().chain([replayed(other.clone(), Baseline::Same)]).collect();
    let mut evidence = Evidence { replays: vec![passing], ..evidence(observations) };
    change(&mut evidence);
    let decision = decide(&evidence, &[open(own.clone()), open(other)].into_iter().collect());
    (decision.states.get(&own.id(0)).copied(), decision.replays[0].result)
}

fn with_interval() -> Signature {
    signature(Family::Game, Fault::TooMuch, &[Feature::TimeInterval, Feature::Deadline])
}

#[test]
fn a_cause_is_fixed_only_if_nothing_near_its_witness_shows_it() {
    use ReplayResult::{Inconclusive, Passes};
    let own = || signature(Family::Game, Fault::TooMuch, &[Feature::Deadline]);
    let near = |signature, baseline| {
        Some(Observation { source: Source::Variation(own().id(0)), ..Observation::sample(signature, baseline) })
    };
    let (fixed, masked) = ((Some(CauseState::Fixed), Passes), (Some(CauseState::Masked), Inconclusive));
    assert_eq!(state(None, |_| {}), fixed);
    assert_eq!(state(near(own(), Baseline::Same), |_| {}), masked);
    assert_eq!(state(near(own(), Baseline::Absent), |_| {}), masked);
    assert_eq!(state(Some(Observation::sample(own(), Baseline::Same)), |_| {}), masked, "the search meets it");
    assert_eq!(state(near(with_interval(), Baseline::Same), |_| {}), fixed, "another open bug explains it better");
    assert_eq!(state(None, |evidence| evidence.unvaried = [own().id(0)].into()), (None, Inconclusive));
}

#[test]
fn a_failure_that_a_live_bug_explains_as_well_refutes_no_fix() {
    use Feature::{Cycle, Deadline, EnvironmentEdge, Join};
    let game = |features: &[Feature]| signature(Family::Game, Fault::TooLittle, features);
    let (mended, live) = (game(&[Join, Cycle, EnvironmentEdge]), game(&[Deadline, EnvironmentEdge]));
    let state = |met: Signature| {
        let (name, cause, status) = ("witness".into(), Some(mended.id(0)), Some(Status::Open));
        let passing =
            Replay { name, digest: cause.clone(), cause, status, result: ReplayResult::Passes, detail: String::new() };
        let observations = vec![replayed(live.clone(), Baseline::Same), Observation::sample(met, Baseline::Same)];
        let evidence = Evidence { replays: vec![passing], ..evidence(observations) };
        decide(&evidence, &[open(mended.clone()), open(live.clone())].into_iter().collect()).states[&mended.id(0)]
    };
    assert_eq!(state(game(&[Deadline, Join, Cycle, EnvironmentEdge])), CauseState::Fixed);
    assert_eq!(state(mended.clone()), CauseState::Masked);
}

#[test]
fn a_build_that_refuses_valid_models_fixes_nothing_but_one_with_a_weaker_label_may() {
    let refusal = || signature(Family::Reachability, Fault::Refusal, &[]);
    let weaker_label = Signature { options: [crate::triage::WEAKER_LABEL.into()].into(), ..refusal() };
    let beside = |signature, baseline| state(Some(Observation::sample(signature, baseline)), |_| {}).0;
    assert_eq!(beside(refusal(), Baseline::Right), None);
    assert_eq!(
        [beside(refusal(), Baseline::Same), beside(weaker_label, Baseline::Right)],
        [Some(CauseState::Fixed); 2]
    );
}

#[test]
fn a_build_that_gets_plain_reachability_wrong_fixes_nothing_that_builds_on_it() {
    let timed = signature(Family::Reachability, Fault::TooMuch, &[Feature::TimeInterval]);
    let beside = |signature| state(Some(Observation::sample(signature, Baseline::Same)), |_| {}).0;
    assert_eq!([beside(wrong_ef()), beside(timed)], [None, Some(CauseState::Fixed)]);
}

#[test]
fn a_new_fault_that_breaks_the_witness_of_an_open_bug_is_not_that_bug() {
    let timed = signature(Family::Reachability, Fault::TooMuch, &[Feature::TimeInterval]);
    let observations = vec![replayed(timed.clone(), Baseline::Right), Observation::sample(wrong_ef(), Baseline::Right)];
    let decision = decide(&evidence(observations), &[open(timed)].into_iter().collect());
    let findings: Vec<_> = decision.findings.iter().map(|finding| (finding.id.clone(), finding.status)).collect();
    assert_eq!(findings, [(wrong_ef().id(0), FindingStatus::New)]);
}

#[test]
fn a_red_finding_shows_only_witnesses_of_which_its_reason_is_true() {
    let timed = signature(Family::Reachability, Fault::TooMuch, &[Feature::TimeInterval]);
    let observations =
        vec![Observation::sample(wrong_ef(), Baseline::Refuses), Observation::sample(timed.clone(), Baseline::Right)];
    let Decision { findings, reasons, .. } = decide(&evidence(observations), &KnownCauses::default());
    let shown: Vec<_> = findings.iter().flat_map(|it| &it.witnesses).map(|it| &it.manifest.signature).collect();
    assert_eq!((shown, reasons.into_values().collect()), (vec![&timed], vec![Reason::BaselineIsRight]));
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
    let baselines = prop::sample::select(vec![
        Baseline::Same,
        Baseline::Right,
        Baseline::Refuses,
        Baseline::NoAnswer,
        Baseline::Absent,
    ]);
    let confirmed = prop::sample::select(
        [[Confirmed::Always; 3], [Confirmed::Sometimes, Confirmed::OutOfTime, Confirmed::Always]].concat(),
    );
    let old_bugs = prop::sample::select(vec![OldBug::Itself, OldBug::None, OldBug::Beneath, OldBug::OutOfTime]);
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
