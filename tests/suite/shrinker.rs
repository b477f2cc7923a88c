use imigate::builtin::Planted;
use imigate::check::{Case, Failure, Inquiry};
use imigate::model::{Dialect, Model};
use imigate::shrink::{Predicate, Size, shrink};
use imigate::triage::Signature;

use crate::support::{built_in, parse_model, pta, random_models, refereed, verdict};

/// The built-in checker with one fault. It also asserts what the shrinker promises of each candidate.
struct Faulty {
    fault: Planted,
    width: usize,
    /// The batches left before it gives up.
    patience: usize,
}

impl Faulty {
    fn new(fault: Planted) -> Self {
        Self { fault, width: 1, patience: usize::MAX }
    }

    fn failures(&self, case: &Case) -> Vec<Failure> {
        verdict(case, &[built_in(&case.questions().unwrap()[0], &[self.fault])], Inquiry::default()).failures()
    }

    fn first_failure(&self, model: Model) -> Option<Failure> {
        self.failures(&refereed(model, "EF(accepting)", "-merge none")).into_iter().next()
    }
}

impl Predicate for Faulty {
    type Error = &'static str;

    fn width(&self) -> usize {
        self.width
    }

    fn first_failing(
        &mut self,
        current: &Failure,
        candidates: &[Case],
    ) -> Result<Option<(usize, Failure)>, &'static str> {
        self.patience = self.patience.checked_sub(1).ok_or("out of time")?;
        for candidate in candidates {
            assert!(Size::of(candidate) <= Size::of(&current.case));
            assert_eq!(
                Size::of(&Case {
                    model: parse_model(&candidate.model.to_imi(Dialect::Current)).into(),
                    ..candidate.clone()
                })
                .locations,
                Size::of(candidate).locations
            );
        }
        let same = |failure: &Failure| Signature::of(failure).continues(&Signature::of(current));
        Ok(candidates
            .iter()
            .enumerate()
            .find_map(|(position, candidate)| Some((position, self.failures(candidate).into_iter().find(same)?))))
    }
}

fn minima(fault: Planted, models: &str, count: usize) -> Vec<Failure> {
    let mut checker = Faulty::new(fault);
    let failures: Vec<Failure> =
        random_models(models, 5_000).filter_map(|(_, model)| checker.first_failure(model)).take(count).collect();
    assert_eq!(failures.len(), count);
    failures.into_iter().map(|failure| shrink(failure, &mut checker).failure).collect()
}

fn automaton(failure: &Failure) -> String {
    let text = failure.case.model.to_imi(Dialect::Current);
    text.lines()
        .filter(|line| line.contains("invariant") || line.contains("when"))
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" ")
}

/// The distinct minima, the most frequent first.
fn tally(failures: &[Failure]) -> String {
    let mut counts = std::collections::BTreeMap::new();
    failures.iter().for_each(|failure| *counts.entry(automaton(failure)).or_insert(0) += 1);
    let mut lines: Vec<String> = counts.into_iter().map(|(text, count)| format!("{count:2} {text}")).collect();
    lines.sort_by(|a, b| b.cmp(a));
    lines.join("\n")
}

#[test]
fn a_dropped_strict_bound_shrinks_to_one_strict_guard() {
    insta::assert_snapshot!(tally(&minima(Planted::DroppedStrictBound, "plain", 12)));
}

#[test]
fn a_forgotten_invariant_shrinks_to_one_invariant_and_one_guard() {
    insta::assert_snapshot!(tally(&minima(Planted::ForgottenInvariant, "plain", 12)));
}

#[test]
fn reversed_subsumption_shrinks_to_two_ways_into_one_location() {
    insta::assert_snapshot!(tally(&minima(Planted::ReversedSubsumption, "plain", 6)));
}

#[test]
fn every_wider_feature_is_removed_when_the_fault_does_not_need_it() {
    for failure in minima(Planted::Crash, "everything", 25) {
        let model = &failure.case.model;
        assert!(
            model.automata.len() == 1 && model.variables.is_empty() && model.parameters.is_empty(),
            "{}",
            automaton(&failure)
        );
        assert!(
            model.locations().all(|location| !location.urgent && location.flows.is_empty())
                && model.edges().count() == 1,
            "{}",
            automaton(&failure)
        );
        assert!(
            model.initial.iter().all(|atom| model.is_usual_initial(atom)) && failure.case.sides[0].options.is_empty()
        );
    }
}

/// Fifty locations with three edges each, all dead ends but for a chain whose middle needs `x < 0`.
pub fn large_model(middle: &str) -> String {
    let location = |n: usize| {
        let guard = if n == 25 { middle.to_owned() } else { format!("x >= {} & y <= p + 9", n % 3) };
        format!(
            "loc l{n}: invariant x <= 9\n when {guard} sync c{n} do {{x := 0}} goto l{};\n when x > 9 sync u{n} goto l{};\n when q > 2 & q < 1 sync v{n} goto l{};\n",
            n + 1,
            n * 7 % 49,
            n * 3 % 49
        )
    };
    crate::support::pta_text(
        &((0..49).map(location).collect::<String>()
            + "accepting loc l49: invariant True\n when False goto l0; when False goto l1; when False goto l2;"),
    )
}

fn small_failure(checker: &Faulty) -> Failure {
    let locations = "loc l0: invariant y <= 7 when x >= 2 & q <= 4 do {y := 0} goto l1; when True goto l2;
        loc l1: invariant x <= 5 when x > 5 & p >= 1 goto l3; loc l2: invariant True accepting loc l3: invariant True";
    checker.first_failure(pta(locations)).unwrap()
}

#[test]
fn the_result_does_not_depend_on_how_many_candidates_are_tried_at_once() {
    let [alone, together] = [1, 4].map(|width| {
        let mut checker = Faulty { width, ..Faulty::new(Planted::DroppedStrictBound) };
        shrink(small_failure(&checker), &mut checker).failure.case
    });
    assert_eq!(alone, together);
}

#[test]
fn a_predicate_that_gives_up_leaves_the_best_so_far() {
    let mut checker = Faulty { patience: 12, ..Faulty::new(Planted::DroppedStrictBound) };
    let original = small_failure(&checker);
    let shrunk = shrink(original.clone(), &mut checker);
    assert_eq!(shrunk.cut_short, Some("out of time"));
    assert!(
        Size::of(&shrunk.failure.case) < Size::of(&original.case) && !checker.failures(&shrunk.failure.case).is_empty()
    );
}
