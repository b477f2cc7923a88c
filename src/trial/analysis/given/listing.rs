//! The states that IMITATOR lists for a user's model, in the model's own locations and variables.

use std::collections::BTreeMap;

use super::super::oracle::{NO_CLAIM, at_least, reach, refute, wrong_set};
use super::super::state_space::misprojected;
use crate::check::Verdict;
use crate::constraint::{Name, Point, Union};
use crate::model::Meaning;
use crate::query::{Answer, ListedState, Question, Soundness, read_states};
use crate::referee::{Effort, Referee};
use crate::trial::Ruling;

/// The states whose variables are held to the referee, beside all locations.
const MOST_STATES: usize = 200;

/// The variables that are numbers or truth values, in a state such as `3: a: l0, i = 1, b = True ==> …`.
fn values(state: &str) -> Point {
    let discrete = state.split("==>").next().unwrap_or_default();
    let value = |part: &str| {
        let (name, value) = part.split_once('=')?;
        Some((name.trim().into(), super::number(value.trim())?))
    };
    discrete.split(',').filter_map(value).collect()
}

fn words(places: &[(Name, Name)]) -> String {
    let each = places.iter().map(|(automaton, location)| format!("`{automaton}` in `{location}`"));
    format!("some run has {}", each.collect::<Vec<_>>().join(" and "))
}

/// `question` has the plain model of `meaning`. An `Exact` listing claims to miss no state.
pub fn judge(meaning: &Meaning, question: &Question, text: &str, soundness: Soundness) -> Ruling {
    let Some(states) = read_states(text) else { return NO_CLAIM };
    if let Some(flaw) = misprojected(&question.model, &states) {
        return Ruling::Fails(flaw);
    }
    let mut listed = BTreeMap::<&(Name, Name), Vec<&ListedState>>::new();
    states
        .iter()
        .for_each(|state| state.locations.iter().for_each(|place| listed.entry(place).or_default().push(state)));
    let of_places = meaning.places().into_iter().map(|place| {
        let set: Union =
            listed.get(&place).into_iter().flatten().flat_map(|it| it.parameters.parts()).cloned().collect();
        let place = [place];
        (meaning.predicate(&place, &Point::default()), words(&place), Answer { set, soundness, warned: false })
    });
    let of_states =
        states.iter().zip(text.split("STATE ").skip(1).map(values)).take(MOST_STATES).map(|(state, values)| {
            let with = if values.is_empty() { String::new() } else { format!(", with {values}") };
            (meaning.predicate(&state.locations, &values), words(&state.locations) + &with, at_least(&state.parameters))
        });
    let (mut referee, mut ruling, mut doubt) = (Referee::new(&question.model, Effort::THOROUGH), NO_CLAIM, None);
    for (goal, holds, answer) in of_places.chain(of_states) {
        match refute(&Question { property: reach(goal), ..question.clone() }, &answer, &mut referee) {
            Verdict::Holds { .. } => ruling = Ruling::Holds { trivial: false },
            Verdict::Inconclusive(declined @ crate::check::Doubt::Declined(_)) => doubt = Some(declined),
            Verdict::Inconclusive(_) => {}
            Verdict::Fails(failures) => {
                let Some(failure) = failures.first() else { continue };
                let mut flaw = wrong_set(failure, &holds, &mut referee);
                flaw.verdict = flaw.verdict.replacen("The answer", "the listing", 1);
                return Ruling::Fails(flaw);
            }
        }
    }
    doubt.map_or(ruling, Ruling::Inconclusive)
}
