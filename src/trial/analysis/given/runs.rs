//! The example runs of a user's model, restated for its plain model.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::constraint::{Name, Point};
use crate::model::{Location, Meaning, Model};
use crate::query::read_runs;

/// Where a run goes if it names a state that the program cannot have. No edge leads there.
const NOWHERE: &str = "nowhere";

/// The plain model without what IMITATOR has dropped from the runs in `result`, and that result in the terms of this
/// model. `None` if the runs do not show enough to say.
pub fn restated(meaning: &Meaning, result: &str) -> Option<(Model, String)> {
    let mut model = meaning.model.clone();
    let result = if meaning.origins.is_some() {
        model.automata.first_mut()?.locations.push(Location::new(NOWHERE.into()));
        let mut pieces = result.split(" Run #");
        let pieces =
            pieces.next().map(|head| Some(head.to_owned())).into_iter().chain(pieces.map(|run| unfolded(meaning, run)));
        pieces.collect::<Option<Vec<_>>>()?.join(" Run #")
    } else {
        result.to_owned()
    };
    if let Some(run) = read_runs(&result).into_iter().flatten().flatten().next() {
        keep_only(&mut model, &run.start.values);
    }
    Some((model, result))
}

/// IMITATOR drops the clocks, parameters and variables that nothing tests.
fn keep_only(model: &mut Model, shown: &Point) {
    let tested: BTreeSet<Name> = model.tested_names().into_iter().cloned().collect();
    let kept = |name: &Name| shown.get(name).is_some() || tested.contains(name);
    model.edges_mut().for_each(|edge| edge.updates.retain(|update| kept(update.target())));
    model.initial.retain(|atom| atom.names().all(kept));
    model.variables.retain(|variable| kept(&variable.name));
}

/// The run with each state as the location of the unfolded model that stands for it.
fn unfolded(meaning: &Meaning, run: &str) -> Option<String> {
    let (origins, automaton) = (meaning.origins.as_ref()?, meaning.model.automata.first()?);
    let end = run.find("END RESULT").unwrap_or(run.len());
    let (start, end) = (run[..end].find('{')?, run[..end].rfind('}')?);
    // The oracle says so if it is no JSON.
    let Ok(mut json) = serde_json::from_str::<Value>(run.get(start..=end)?) else { return Some(run.into()) };
    let mut possible = vec![&automaton.initial];
    let steps = json.pointer_mut("/run/steps")?.as_array_mut()?;
    for state in steps.iter_mut().filter_map(|step| step.get_mut("state")?.as_object_mut()) {
        let entries = |key: &str| {
            let all = state.get(key).and_then(Value::as_object).into_iter().flatten();
            all.filter_map(|(name, value)| Some((Name::from(name.as_str()), value.as_str()?)))
        };
        let places: Vec<(Name, Name)> = entries("location").map(|(automaton, at)| (automaton, at.into())).collect();
        let values = entries("discrete_variables").filter_map(|(name, value)| Some((name, super::number(value)?)));
        let matching = origins.matching(&places, &values.collect()).into_iter().map(|at| &automaton.locations[at]);
        let location = match matching.filter(|location| possible.contains(&&location.name)).collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(only),
            _ => return None,
        };
        possible = location.iter().flat_map(|location| &location.edges).map(|edge| &edge.target).collect();
        let name = location.map_or(NOWHERE, |location| location.name.as_str());
        state.insert("location".into(), json!({ automaton.name.as_str(): name }));
        state.remove("discrete_variables");
    }
    Some(format!("{}{json}{}", &run[..start], &run[end + 1..]))
}
