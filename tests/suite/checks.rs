use std::sync::Arc;

use imigate::check::{Case, Doubt, Fault, Inquiry, Relation, Rewrite, Side, Verdict};
use imigate::config::Config;
use imigate::generate::{Seed, Slots};
use imigate::query::{Options, Outcome, Soundness};

use crate::support::sandbox::assert_contains;
use crate::support::{
    built_in, exact, labelled, point, property, pta, random_models, refereed, specification, verdict,
};

/// Its goal is reachable for p <= 3.
const UP_TO_THREE: &str = "loc l0: invariant x <= 3 when x >= p goto l1; accepting loc l1: invariant True";
/// The referee declines its deadlocks.
const WITH_A_FLOW: &str =
    "loc l0: invariant x <= q flow{x' = 2} when x >= p goto l1; accepting loc l1: invariant True when True goto l1;";

fn law(locations: &str, relation: Relation, properties: &[&str]) -> Case {
    let model = pta(locations);
    let sides = properties
        .iter()
        .map(|text| Side { property: property(text, &model), options: Options::default(), rewrite: None })
        .collect();
    Case { model: Arc::new(model), relation, sides }
}

fn faults(case: &Case, outcomes: &[Outcome]) -> Vec<Fault> {
    let verdict = verdict(case, outcomes, Inquiry::default());
    assert!(!matches!(verdict, Verdict::Inconclusive(_)), "{verdict:?}");
    verdict.failures().into_iter().map(|failure| failure.fault).collect()
}

#[test]
fn an_error_at_one_boundary_point_is_found() {
    let failure =
        verdict(&refereed(pta(UP_TO_THREE), "EF(accepting)", ""), &[exact("p >= 0 & p < 3")], Inquiry::default())
            .failures()
            .remove(0);
    assert_eq!((&failure.fault, &failure.valuation), (&Fault::TooLittle, &point("p = 3, q = 0")));
    assert_eq!(failure.statement().verdict, "at p = 3, q = 0, `EF` claims that the property fails; it holds");
}

#[test]
fn an_answer_is_held_to_its_label_and_no_more() {
    let case = refereed(pta(UP_TO_THREE), "EF(accepting)", "");
    let (small, large) = ("p >= 0 & p <= 1", "p >= 0 & p <= 5");
    assert_eq!(faults(&case, &[labelled(small, Soundness::Under)]), []);
    assert_eq!(faults(&case, &[labelled(large, Soundness::Over)]), []);
    assert_eq!(faults(&case, &[labelled(large, Soundness::Under)]), [Fault::TooMuch]);
    assert_eq!(faults(&case, &[labelled(small, Soundness::Over)]), [Fault::TooLittle]);
    assert!(matches!(
        verdict(&case, &[labelled(large, Soundness::Invalid)], Inquiry::default()),
        Verdict::Inconclusive(Doubt::NoClaim)
    ));
}

#[test]
fn a_dropped_parameter_may_lose_its_bounds_but_a_tested_one_may_not() {
    let case = refereed(pta(UP_TO_THREE), "EF(accepting)", "");
    assert_eq!(faults(&case, &[exact("p >= 0 & p <= 3")]), []);
    assert_eq!(faults(&case, &[exact("p <= 3 & q >= 0")]), [Fault::NoInitialState]);
}

#[test]
fn a_time_out_and_a_refusal_are_no_verdicts_but_a_crash_is() {
    let case = refereed(pta(UP_TO_THREE), "EF(accepting)", "");
    assert!(matches!(
        verdict(&case, &[Outcome::Unfinished], Inquiry::default()),
        Verdict::Inconclusive(Doubt::Unfinished)
    ));
    assert!(matches!(
        verdict(&case, &[Outcome::Refused("no".into())], Inquiry::default()),
        Verdict::Inconclusive(Doubt::Refused(_))
    ));
    assert_eq!(
        faults(&case, &[Outcome::Crashed("state 17 of `x` is lost".into())]),
        [Fault::Crash("state of is lost".into())]
    );
}

#[test]
fn a_broken_law_is_narrowed_to_the_side_at_fault() {
    let case = law(UP_TO_THREE, Relation::Subset, &["AF(accepting)", "EF(accepting)"]);
    let failures = verdict(&case, &[exact("p >= 0 & p <= 3"), exact("p >= 0 & p <= 1")], Inquiry::default()).failures();
    assert_eq!(
        failures.iter().map(|failure| &failure.case).collect::<Vec<_>>(),
        [&refereed(pta(UP_TO_THREE), "EF(accepting)", "")]
    );
}

#[test]
fn without_the_referee_a_broken_law_is_a_disagreement_only() {
    let beyond_64_bits = WITH_A_FLOW.replace("when True", "when x > -100000000000000000000");
    let case = law(&beyond_64_bits, Relation::Equal, &["DeadlockFree", "DeadlockFree"]);
    let failure =
        verdict(&case, &[exact("p >= 0 & p <= q"), exact("p >= 0 & p < q")], Inquiry::default()).failures().remove(0);
    assert_contains(&failure.statement().verdict, "a disagreement only");
}

#[test]
fn each_law_tells_a_right_answer_from_a_wrong_one() {
    let (reach, valid) = ("p >= 0 & p <= q", "p >= 0 & q >= 0");
    // The relation, its properties, the reference answers, and a right and a wrong last answer.
    type Law<'a> = (Relation, &'a [&'a str], &'a [&'a str], [&'a str; 2]);
    let laws: [Law<'_>; 7] = [
        (
            Relation::Difference,
            &["Valid", "EF(accepting)", "AGnot(accepting)"],
            &[valid, reach],
            ["q >= 0 & p > q", "q >= 0 & p >= q"],
        ),
        (Relation::Witness, &["EF(accepting)", "EFtmin(accepting)"], &[reach], ["p = 0 & q >= 0", "False"]),
        (Relation::Projection, &["EF(accepting)", "EF(accepting); projectresult(q)"], &[reach], ["q >= 0", reach]),
        (Relation::Optimum, &["EF(accepting)", "EFpmin(accepting, q)"], &[reach], ["p = 0 & q = 0", "p = 1 & q = 1"]),
        (Relation::Optimum, &["EF(accepting)", "EFpmax(accepting, q)"], &[reach], [reach, valid]),
        (Relation::ContainsReference, &["IM(p = 1 & q = 1)"], &[], [reach, "p >= 0 & p < q"]),
        (Relation::WithinDomain, &["IM(p = 1 & q = 1)"], &[], [reach, "p <= q"]),
    ];
    for (relation, properties, references, answers) in laws {
        let outcomes = |last| references.iter().copied().chain([last]).map(exact).collect::<Vec<_>>();
        assert_eq!(
            answers.map(|last| faults(&law(WITH_A_FLOW, relation, properties), &outcomes(last)).len()),
            [0, 1],
            "{relation:?}"
        );
    }
}

#[test]
fn the_integer_hull_is_judged_at_integers_only() {
    let case = refereed(pta(UP_TO_THREE), "EF(accepting)", "-ih");
    assert_eq!(faults(&case, &[exact("p >= 0 & p < 4")]), []);
    assert_eq!(faults(&case, &[exact("p >= 0 & p <= 4")]), [Fault::TooMuch]);
}

#[test]
fn the_integer_hull_is_not_judged_where_a_zone_may_lack_integer_points() {
    for edge in ["x >= p - 1/2", "2 x >= p", "x >= p do {x := 1/2}"] {
        let case = refereed(pta(&UP_TO_THREE.replace("x >= p", edge)), "EF(accepting)", "-ih");
        assert!(matches!(verdict(&case, &[exact("False")], Inquiry::default()), Verdict::Inconclusive(Doubt::NoClaim)));
    }
}

#[test]
fn a_mistake_that_the_baseline_shares_is_not_held_against_the_head() {
    let case = refereed(pta(UP_TO_THREE), "EF(accepting)", "");
    let against = |head, baseline| {
        verdict(&case, &[exact(head)], Inquiry { baseline: Some(&[exact(baseline)]), lead: None }).failures()
    };
    assert!(against("p >= 0 & p <= 4", "p >= 0 & p <= 5").is_empty());
    assert_eq!(against("p >= 0 & p <= 5", "p >= 0 & p <= 4")[0].valuation, point("p = 5, q = 0"));
}

#[test]
fn no_rewrite_changes_the_sound_checkers_answer() {
    for rewrite in [
        Rewrite::Reorder,
        Rewrite::Rename,
        Rewrite::AddUnreachable,
        Rewrite::Scale,
        Rewrite::FixParameter,
        Rewrite::Flatten,
    ] {
        let mut compared = 0;
        for (index, model) in random_models("everything", 120) {
            let mut case = refereed(
                model.clone(),
                &Slots::draw(&model, &specification("everything"), Seed(7), index).fill("EF($goal)").unwrap(),
                "",
            );
            case.sides.push(Side { rewrite: Some(rewrite), ..case.sides[0].clone() });
            case.relation = Relation::Equal;
            let Some(questions) = case.questions() else { continue };
            let verdict = verdict(
                &case,
                &questions.iter().map(|question| built_in(question, &[])).collect::<Vec<_>>(),
                Inquiry::default(),
            );
            compared += usize::from(
                matches!(verdict, Verdict::Holds { trivial: false }) && questions[0].model != questions[1].model,
            );
            assert!(verdict.failures().is_empty(), "{rewrite:?} on model {index:?}");
        }
        assert!(compared > 20, "{rewrite:?}");
    }
}

#[test]
fn every_built_in_check_applies_to_a_fair_share_of_its_models() {
    // A check with no sides draws its trials by code.
    for check in Config::built_in().unwrap().checks.into_iter().filter(|check| !check.sides.is_empty()) {
        let specification = specification(&check.models);
        let applies = random_models(&check.models, 200).filter(|(index, model)| {
            let case = check.case(
                &Arc::new(model.clone()),
                &Slots::draw(model, &specification, Seed(7), *index),
                Seed(7),
                *index,
            );
            case.and_then(|case| case.questions()).is_some()
        });
        assert!(applies.count() >= 15, "{}", check.name);
    }
}
