//! `NZCycle`, against the referee on the model beside an observer that notes each unit of time.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::oracle::{answer_of, at, judge_as, observed};
use super::study::{Kind, Study};
use crate::constraint::{Atom, Comparison, Name, Rational};
use crate::model::{Edge, Formula, Guard, Location, Model, Update};
use crate::profile::Engine;
use crate::query::{Options, Question};
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Ruling};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NonZeno;

impl NonZeno {
    /// Without the atoms that the manual forbids here, which few random models lack.
    pub fn tamed(mut question: Question) -> Question {
        let clocks = question.model.clocks.clone();
        for guard in Arc::make_mut(&mut question.model).guards_mut() {
            guard.atoms = allowed_atoms(guard, &clocks);
        }
        question
    }
}

/// Each clock is used once at most, alone, and against parameters without a factor.
fn allowed_atoms(guard: &Guard, clocks: &[Name]) -> Vec<Atom> {
    let mut seen = BTreeSet::new();
    let allowed = |atom: &&Atom| {
        let own: Vec<&Name> = atom.names().filter(|name| clocks.contains(name)).collect();
        atom.linear().terms().iter().all(|(_, factor)| factor.abs() == Rational::ONE)
            && matches!(own[..], [clock] if seen.insert(clock.clone()))
    };
    guard.atoms.iter().filter(allowed).cloned().collect()
}

/// The plain question: is there a cycle through an edge that comes a unit of time after the last such edge?
fn as_cycle(original: &Model) -> Question {
    let mut model = original.clone();
    let (name, clock, stem) = (model.fresh_name("observer"), model.fresh_name("watch"), model.fresh_name("silent"));
    // The observer must see every edge.
    for (position, automaton) in model.automata.iter_mut().enumerate() {
        let action = Name::from(format!("{stem}_{position}"));
        if automaton.edges().any(|edge| edge.action.is_none()) {
            automaton
                .edges_mut()
                .filter(|edge| edge.action.is_none())
                .for_each(|edge| edge.action = Some(action.clone()));
            automaton.actions.push(action);
        }
    }
    let actions: BTreeSet<&Name> = model.edges().filter_map(|edge| edge.action.as_ref()).collect();
    let [early, late] = ["early", "late"].map(Name::from);
    let edges = actions.into_iter().flat_map(|action| {
        let edge = |comparison, updates, target: &Name| Edge {
            guard: vec![Atom::new(&clock, comparison, 1)].into(),
            action: Some(action.clone()),
            updates,
            target: target.clone(),
        };
        [edge(Comparison::Less, Vec::new(), &early), edge(Comparison::AtLeast, vec![Update::reset(&clock)], &late)]
    });
    let edges: Vec<Edge> = edges.collect();
    let locations = [&early, &late].map(|name| Location { edges: edges.clone(), ..Location::new(name.clone()) });
    Question {
        model: observed(&model, &name, &clock, locations.into()),
        property: Formula::CycleThrough(vec![at(&name, &late)]).into(),
        options: Options::default(),
    }
}

impl Kind for NonZeno {
    const STORED_AS: &'static str = "non-zeno";

    fn formula(&self, _: &Question) -> Option<String> {
        Some("NZCycle".into())
    }

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("NZCycle", Family::Cycle)
    }

    fn engine(&self, _: &Question) -> Engine {
        Engine::NonZeno
    }

    /// The manual calls all else unsupported or untested.
    fn fits(&self, Question { model, .. }: &Question) -> bool {
        model.variables.is_empty()
            && model.locations().all(|location| location.flows.is_empty())
            && !model.updates().any(Update::sets_clock)
            && model
                .guards()
                .all(|guard| guard.conditions.is_empty() && allowed_atoms(guard, &model.clocks) == guard.atoms)
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let output = study.run(binary)?;
        let holds = "some run takes edges for ever while time grows without bound";
        judge_as(&as_cycle(&study.question.model), answer_of!(&output.outcome), holds, binary)
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{holds_at, question};
    use super::*;

    #[test]
    fn a_cycle_counts_only_if_time_can_grow_along_it() {
        let cycle = |locations| as_cycle(&question(locations, "Valid").model);
        let resetting = cycle("loc l0: invariant x <= p when True do {x := 0} goto l0;");
        assert!(holds_at(&resetting, 1) && !holds_at(&resetting, 0));
        assert!(!holds_at(&cycle("loc l0: invariant x <= p when True sync a goto l0;"), 5));
        assert!(!holds_at(&cycle("loc l0: invariant True when x <= p sync a goto l0;"), 5));
    }
}
