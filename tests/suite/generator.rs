use imigate::constraint::{Atom, Comparison, Convex};
use imigate::generate::{ModelIndex, Seed, generate};
use imigate::model::{Dialect, Guard, Model, Update};
use imigate::triage::CauseId;

use crate::support::{parse_model, random_models, specification};

/// The guard's valuations, in the paper's sense: no clock or parameter is negative.
fn within(model: &Model, atoms: &[Atom]) -> Convex {
    model
        .clocks
        .iter()
        .chain(&model.parameters)
        .map(|name| Atom::new(name, Comparison::AtLeast, 0))
        .chain(atoms.iter().cloned())
        .collect()
}

fn assert_meaningful(model: &Model) {
    let text = model.to_imi(Dialect::Current);
    let domain = model.domain();
    let satisfiable = |guards: &[&Guard]| {
        !guards.iter().fold(domain.clone(), |all, guard| all.meet(&within(model, &guard.atoms))).is_empty()
    };
    for automaton in &model.automata {
        assert_eq!(
            automaton.reachable_from(&automaton.initial).len(),
            automaton.locations.len(),
            "requirement 1:\n{text}"
        );
    }
    assert!(!model.start().is_empty(), "requirement 3:\n{text}");
    for location in model.locations() {
        assert!(satisfiable(&[&location.invariant]), "requirement 2:\n{text}");
        assert!(
            location.edges.iter().all(|edge| satisfiable(&[&location.invariant, &edge.guard])),
            "requirement 4:\n{text}"
        );
    }
    for atoms in model.guards().map(|guard| &guard.atoms) {
        for (position, atom) in atoms.iter().enumerate() {
            let others = [&atoms[..position], &atoms[position + 1..]].concat();
            assert!(!within(model, &others).implies(atom), "requirement 5, at {atom}:\n{text}");
        }
    }
}

#[test]
fn the_papers_models_meet_its_five_requirements() {
    random_models("paper", 3_000).for_each(|(_, model)| assert_meaningful(&model));
}

#[test]
fn wider_models_meet_them_too() {
    random_models("everything", 3_000).for_each(|(_, model)| assert_meaningful(&model));
}

#[test]
fn printing_then_reading_is_the_identity() {
    for (_, model) in random_models("everything", 2_000).chain(random_models("paper", 300)) {
        assert_eq!(parse_model(&model.to_imi(Dialect::Current)), model);
    }
}

#[test]
fn the_papers_profile_keeps_to_the_papers_language() {
    for (_, model) in random_models("paper", 500) {
        assert!(
            model.automata.len() == 1 && model.variables.is_empty() && (3..=8).contains(&model.locations().count())
        );
        assert!(
            model.initial.iter().all(|atom| model.is_usual_initial(atom)) && !model.updates().any(Update::sets_clock)
        );
        assert!(
            model
                .locations()
                .all(|location| !location.edges.is_empty() && !location.urgent && location.flows.is_empty())
        );
        assert!(model.atoms().all(|atom| !atom.is_equality()
            && atom.names().count() <= 2
            && atom.linear().constant().abs() <= 10.into()));
        assert!(model.locations().any(|location| location.accepting));
    }
}

#[test]
fn the_default_campaign_meets_every_feature() {
    let texts: Vec<String> = random_models("mixed", 1_500).map(|(_, model)| model.to_imi(Dialect::Current)).collect();
    let signs = [
        "automaton pta1",
        "when True goto",
        "urgent",
        "when x = ",
        "2*p",
        "/2",
        "x - y",
        "& p <= ",
        "continuous = x = p",
        ": int",
        ": bool",
        "x := 2",
        "stop{",
        "flow{",
        "accepting loc l0",
    ];
    for sign in signs {
        assert!(texts.iter().any(|text| text.contains(sign)), "no model has `{sign}`");
    }
    assert!(texts.iter().any(|text| !text.contains("parameter")));
}

#[test]
fn a_seed_and_an_index_always_give_the_same_model() {
    insta::assert_snapshot!(
        ["paper", "everything"]
            .map(|name| generate(&specification(name), Seed(1), ModelIndex(0)).to_imi(Dialect::Current))
            .join("\n")
    );
    let digest = |name| {
        CauseId::digest(&random_models(name, 200).map(|(_, model)| model.to_imi(Dialect::Current)).collect::<String>())
            .to_string()
    };
    insta::assert_snapshot!(["paper", "mixed"].map(digest).join("\n"));
}
