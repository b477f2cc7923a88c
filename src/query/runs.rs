//! The runs that `#exemplify` writes to its `.res` file.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::Value;

use crate::constraint::{Name, Point, Rational, Union};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RunState {
    /// By automaton.
    pub locations: BTreeMap<Name, Name>,
    /// Parameters, clocks and variables. A Boolean counts as 0 or 1.
    pub values: Point,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RunStep {
    pub delay: Rational,
    /// `None` for a silent edge.
    pub action: Option<Name>,
    /// In a negative run, it is false from the step that cannot be taken onwards.
    pub possible: bool,
    pub target: RunState,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExampleRun {
    pub positive: bool,
    /// The valuations that are said to have the same run.
    pub alike: Union,
    pub start: RunState,
    pub steps: Vec<RunStep>,
}

impl fmt::Display for ExampleRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from {}", self.start.values)?;
        self.steps.iter().try_for_each(|step| {
            let action = step.action.as_ref().map_or("a silent edge", Name::as_str);
            write!(f, "; {action} after {}{}", step.delay, if step.possible { "" } else { " (impossible)" })
        })
    }
}

/// `None` if the file has no section of runs, and in place of a run that is unreadable.
pub(crate) fn read_runs(result: &str) -> Option<Vec<Option<ExampleRun>>> {
    let section = result.split_once("BEGIN RESULT")?.1.split_once("END RESULT")?.0;
    Some(section.split(" Run #").skip(1).map(run).collect())
}

fn run(text: &str) -> Option<ExampleRun> {
    let (alike, rest) = text.split_once("run:")?.1.split_once("Run nature:")?;
    let json: Value = serde_json::from_str(rest.get(rest.find('{')?..=rest.rfind('}')?)?).ok()?;
    let (start, later) = json["run"]["steps"].as_array()?.split_first()?;
    let step = |pair: &[Value]| {
        let [transition, target] = pair else { return None };
        let transition = &transition["transition"];
        Some(RunStep {
            delay: number(&transition["duration"])?,
            action: Some(transition["action"].as_str()?).filter(|action| *action != "(silent)").map(Name::from),
            possible: transition["nature"] == "concrete",
            target: state(target)?,
        })
    };
    Some(ExampleRun {
        positive: json["run"]["nature"] == "concrete",
        alike: alike.parse().ok()?,
        start: state(start)?,
        steps: later.chunks(2).map(step).collect::<Option<_>>()?,
    })
}

fn state(json: &Value) -> Option<RunState> {
    let entries = |key: &str| json["state"][key].as_object().into_iter().flatten();
    let locations = entries("location").map(|(automaton, at)| Some((automaton.as_str().into(), at.as_str()?.into())));
    let values = entries("continuous_variables").chain(entries("discrete_variables"));
    Some(RunState {
        locations: locations.collect::<Option<_>>()?,
        values: values.map(|(name, value)| Some((name.as_str().into(), number(value)?))).collect::<Option<_>>()?,
    })
}

fn number(json: &Value) -> Option<Rational> {
    match json.as_str()? {
        "True" | "true" => Some(Rational::ONE),
        "False" | "false" => Some(Rational::ZERO),
        digits => digits.parse().ok(),
    }
}
