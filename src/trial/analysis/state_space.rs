//! `-mode statespace`: each location is listed for just the valuations that reach it.

use serde::{Deserialize, Serialize};

use super::oracle::{NO_CLAIM, at, beneath, reach, refute, wrong_set};
use super::study::{Kind, Study};
use crate::check::{Case, Fault, Verdict};
use crate::model::Model;
use crate::profile::Engine;
use crate::query::{Answer, ListedState, Question, Soundness, read_states};
use crate::referee::Referee;
use crate::subject::Halt;
use crate::triage::Family;
use crate::trial::{Binary, Flaw, Ruling};

const MOST_LOCATIONS: usize = 8;
const MOST_PROJECTIONS: usize = 6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StateSpace;

/// A state whose two constraints, which should say the same of the parameters, do not.
pub fn misprojected(model: &Model, states: &[ListedState]) -> Option<Flaw> {
    states.iter().rev().take(MOST_PROJECTIONS).find_map(|state| {
        let projected = state.zone.project(|name| model.parameters.contains(name));
        let point = projected.separating_point(&state.parameters).ok()??.over(&model.parameters);
        let verdict = format!("The state `{}` and its printed projection differ at {point}", state.zone);
        let flaw = Flaw::new(Fault::Disagreement, "misprints a state", verdict, state.parameters.to_string());
        Some(Flaw { valuation: point, ..flaw })
    })
}

impl Kind for StateSpace {
    const STORED_AS: &'static str = "state-space";
    const FIXED_OPTIONS: &'static str = "-mode statespace -states-description -states-limit 40";

    fn formula(&self, _: &Question) -> Option<String> {
        Some(String::new())
    }

    fn subject(&self, _: &Question) -> (&'static str, Family) {
        ("-mode statespace", Family::Reachability)
    }

    fn engine(&self, _: &Question) -> Engine {
        Engine::States
    }

    fn judge(study: &Study<Self>, binary: &mut dyn Binary) -> Result<Ruling, Halt> {
        let (output, model) = (study.run(binary)?, &study.question.model);
        if let Some(ruling) = Ruling::without_end(&output) {
            return Ok(ruling);
        }
        let listing = output.files.iter().find(|(name, _)| name.ends_with(".states"));
        let Some(states) = listing.and_then(|(_, text)| read_states(text)) else { return Ok(NO_CLAIM) };
        if let Some(flaw) = misprojected(model, &states) {
            return Ok(Ruling::Fails(flaw));
        }
        let soundness = if output.log.contains("has been reached") { Soundness::Under } else { Soundness::Exact };
        let (mut referee, mut ruling) = (Referee::new(model, binary.effort()), NO_CLAIM);
        let places = model.automata.iter().flat_map(|automaton| {
            automaton.locations.iter().map(|location| (automaton.name.clone(), location.name.clone()))
        });
        for place in
            places.take(if binary.effort() == crate::referee::Effort::THOROUGH { usize::MAX } else { MOST_LOCATIONS })
        {
            let there = states.iter().filter(|state| state.locations.contains(&place));
            let set = there.flat_map(|state| state.parameters.parts()).cloned().collect();
            let question = study.asking(reach(at(&place.0, &place.1)));
            match refute(&question, &Answer { set, soundness, warned: false }, &mut referee) {
                Verdict::Holds { .. } => ruling = Ruling::Holds { trivial: false },
                Verdict::Inconclusive(_) => {}
                Verdict::Fails(failures) => {
                    let holds = format!("`{}` reaches `{}`", place.0, place.1);
                    let flaw = failures.first().map(|failure| Ruling::Fails(wrong_set(failure, &holds, &mut referee)));
                    return Ok(beneath(&Case::refereed(question), binary)?.or(flaw).unwrap_or(NO_CLAIM));
                }
            }
        }
        Ok(ruling)
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Scripted, WINDOW, fault, question};
    use super::*;

    #[test]
    fn a_location_is_listed_for_just_the_valuations_that_reach_it() {
        let judged = |zone: &str, projection: &str| {
            let state = |location: &str, zone: &str, projection: &str| {
                format!(
                    "STATE 0:\n  pta: {location} ==> \n& {zone}\n\n  Projection onto the parameters:\n {projection}\n\n"
                )
            };
            let listing = state("l0", "p >= 0\n& x >= 0", "p >= 0") + &state("l1", zone, projection);
            let study = Study::new(question(WINDOW, "Valid"), false, StateSpace).unwrap();
            fault(&study, &mut Scripted::printing(&[("statespace", "model-statespace.states", &listing)]))
        };
        assert_eq!(judged("x >= p & 2 >= p & p >= 0", "2 >= p & p >= 0"), None);
        assert_eq!(judged("x >= p & 2 > p & p >= 0", "2 > p & p >= 0"), Some(Fault::TooLittle));
        assert_eq!(judged("x >= p & p >= 0", "2 >= p & p >= 0"), Some(Fault::Disagreement));
    }
}
