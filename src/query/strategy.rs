//! The strategy that `Win` prints, for one automaton without discrete variables.

use std::fmt;

use crate::constraint::{Convex, Name, Union};

/// In `source` and `when`, wait `until`, and then take the action to `target`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StrategyMove {
    pub source: Name,
    pub when: Union,
    pub until: Convex,
    pub action: Name,
    pub target: Name,
}

impl fmt::Display for StrategyMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in {} at {}, {} at {}", self.source, self.when, self.action, self.until)
    }
}

/// Waiting for the environment is no move. `None` if the log has no strategy, or one in another form.
pub(crate) fn read_strategy(log: &str) -> Option<Vec<StrategyMove>> {
    let location = |state: &str| Some(Name::from(state.trim().strip_prefix("([")?.split_once(']')?.0));
    let lines = log.split_once("Printing strategy")?.1.lines().skip(1).map(str::trim).filter(|line| !line.is_empty());
    let (mut source, mut moves) = (None, Vec::new());
    for line in lines.take_while(|line| !line.starts_with(['[', '*']) && !line.starts_with("Final ")) {
        let Some(entry) = line.strip_prefix("(When:") else {
            source = Some(location(line)?);
            continue;
        };
        let (when, rest) = entry.split_once(", then wait until: ")?;
        if rest.starts_with("environment") {
            continue;
        }
        let (until, rest) = rest.strip_prefix('(')?.split_once(") and then do action: ")?;
        let (action, target) = rest.split_once(" to reach state ")?;
        let until = until.parse::<Union>().ok()?.parts().first()?.clone();
        let (source, when) = (source.clone()?, when.parse().ok()?);
        moves.push(StrategyMove { source, when, until, action: action.into(), target: location(target)? });
    }
    Some(moves)
}
