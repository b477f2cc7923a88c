use imigate::check::Failure;
use imigate::triage::{Anchor, Feature, Lineage, Signature, group};

use crate::support::{failure, pta, refereed};

const START: &str = "accepting loc l0: invariant True";
const FORCED: &str = "loc l0: invariant x <= 1 when True sync u goto l1; accepting loc l1: invariant True";
const FORCED_WITH_MORE: &str = "loc l0: invariant x <= 2 when True sync u do {y := 0} goto l1; when x >= 1 sync v goto l1; accepting loc l1: invariant True";
const CHAIN: &str = "loc l0: invariant True when True sync c goto l1; accepting loc l1: invariant True";

fn lost(locations: &str, options: &str) -> Signature {
    Signature::of(&failure(locations, "Win(accepting)", options, "False"))
}

fn causes(known: &[Anchor], signatures: &[Signature], lineage: Lineage) -> usize {
    let ids = group(known, &signatures.iter().map(|signature| (signature, lineage)).collect::<Vec<_>>());
    ids.iter().collect::<std::collections::BTreeSet<_>>().len()
}

fn anchor(signature: &Signature, alive: Option<Lineage>) -> Anchor {
    Anchor { id: signature.id(0), signature: signature.clone(), alive }
}

#[test]
fn witnesses_of_different_shapes_are_one_cause_whatever_their_order() {
    let (small, large) = (lost(FORCED, ""), lost(FORCED_WITH_MORE, "-comparison equality"));
    assert_eq!(group(&[], &[(&small, Lineage::Unknown), (&large, Lineage::Unknown)]), [small.id(0), small.id(0)]);
    assert_eq!(group(&[], &[(&large, Lineage::Unknown), (&small, Lineage::Unknown)]), [small.id(0), small.id(0)]);
}

#[test]
fn faults_of_one_analysis_stay_apart_by_features_options_and_cure() {
    let cured = Signature { cure: Some("-no-coverage-pruning".into()), ..lost(FORCED, "") };
    assert_eq!(
        causes(&[], &[lost(START, ""), lost(FORCED, ""), cured, lost(CHAIN, "-depth-limit 1")], Lineage::Unknown),
        4
    );
}

#[test]
fn coverage_pruning_is_tried_as_a_cure_only_where_a_move_can_be_forced() {
    let tried = |locations| lost(locations, "").remedies().iter().any(|remedy| remedy.has("-no-coverage-pruning"));
    assert!(tried(FORCED) && !tried(CHAIN));
}

#[test]
fn a_deadline_that_needs_a_flow_may_shrink_to_a_plain_one() {
    let drifting = CHAIN.replace("l0: invariant True", "l0: invariant x - y <= 1 flow{x' = 3}");
    let case = refereed(pta(&drifting), "Win(accepting)", "");
    let earlier = Signature::of(&Failure { case, ..failure(CHAIN, "Win(accepting)", "", "False") });
    assert!(Signature { features: [Feature::Deadline].into(), ..lost(CHAIN, "") }.continues(&earlier));
}

#[test]
fn a_chance_cure_does_not_split_a_fault_of_timed_properties() {
    let plain = Signature::of(&failure(CHAIN, "EF_[1, 2](accepting)", "", "False"));
    let cured = Signature { cure: Some("-comparison equality".into()), ..plain.clone() };
    assert_eq!(cured.id(0), plain.id(0));
    assert_eq!(causes(&[], &[cured, plain], Lineage::Unknown), 1);
}

#[test]
fn an_identity_depends_on_what_the_fault_does_and_never_changes() {
    assert_eq!(lost(CHAIN, "-depth-limit 1").id(0), lost(FORCED, "-depth-limit 3").id(0));
    insta::assert_snapshot!(lost(START, "").id(0));
}

#[test]
fn an_old_bug_does_not_take_in_a_new_one_that_looks_the_same() {
    let signature = lost(FORCED, "");
    let known = [anchor(&signature, Some(Lineage::Inherited))];
    assert_eq!(
        group(&known, &[(&signature, Lineage::Unknown), (&signature, Lineage::Introduced)]),
        [signature.id(0), signature.id(1)]
    );
}

#[test]
fn a_cause_that_no_longer_fails_hides_nothing() {
    let (fixed, other) = (lost(FORCED, ""), lost(FORCED_WITH_MORE, ""));
    assert_ne!(group(&[anchor(&fixed, None)], &[(&other, Lineage::Unknown)]), [fixed.id(0)]);
}

#[test]
fn one_change_to_reachability_is_one_cause_in_every_analysis() {
    let signatures = [
        lost(FORCED, ""),
        Signature::of(&failure(CHAIN, "EF(accepting)", "", "False")),
        Signature::of(&failure(CHAIN, "DeadlockFree", "", "True")),
    ];
    assert_eq!([Lineage::Introduced, Lineage::Unknown].map(|lineage| causes(&[], &signatures, lineage)), [1, 3]);
}

#[test]
fn shrinking_may_not_slide_into_a_goal_that_holds_at_the_start() {
    assert!(lost(FORCED, "").continues(&lost(FORCED_WITH_MORE, "")));
    assert!(!lost(START, "").continues(&lost(FORCED, "")));
}
