//! The strategy that `Win` prints, for one automaton without discrete variables.

use std::collections::BTreeMap;
use std::fmt;

use crate::constraint::{Convex, Name, Union};

const BEGINS: &str = "Printing strategy";
// In the forms of its lines, a `$word` stands for any text.
const STATE: &str = "([$location], $values) ->";
const MOVE: &str =
    "(When: $when, then wait until: ($until) and then do action: $action to reach state ([$target], $values))";
const WAIT: &str = "(When: $when, then wait until: environment takes an action)";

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

/// The text in each slot, if the line has the form of the template. A slot takes as little as it can.
fn slots<'t>(template: &'t str, line: &'t str) -> Option<BTreeMap<&'t str, &'t str>> {
    let mut parts = template.split('$').peekable();
    let (mut rest, mut filled) = (line.strip_prefix(parts.next()?)?, BTreeMap::new());
    while let Some(part) = parts.next() {
        let (name, after) = part.split_at(part.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(part.len()));
        let text;
        (text, rest) = if parts.peek().is_some() { rest.split_once(after)? } else { (rest.strip_suffix(after)?, "") };
        filled.insert(name, text.trim());
    }
    rest.is_empty().then_some(filled)
}

/// Waiting for the environment is no move. `None` if the log has no strategy, or one in another form.
///
/// Other lines may follow or stand between the states. One that could be a move in other words is never passed over,
/// since the strategy would then seem to lack that move.
pub(crate) fn read_strategy(log: &str) -> Option<Vec<StrategyMove>> {
    let lines = log.split_once(BEGINS)?.1.lines().skip(1).filter(|line| !line.trim().is_empty());
    let (mut source, mut move_is_due, mut moves) = (None, false, Vec::new());
    for whole in lines {
        let (line, goes_on) = (whole.trim().trim_end_matches(','), whole.trim_end().ends_with(','));
        if let Some(state) = slots(STATE, line) {
            (source, move_is_due) = (Some(Name::from(*state.get("location")?)), true);
        } else if slots(WAIT, line).is_some() {
            move_is_due = goes_on;
        } else if let Some(parts) = slots(MOVE, line) {
            moves.push(StrategyMove::of(source.clone()?, &parts)?);
            move_is_due = goes_on;
        } else if move_is_due || whole.trim_start_matches(' ').starts_with('\t') {
            return None;
        } else {
            source = None;
        }
    }
    Some(moves)
}

impl StrategyMove {
    fn of(source: Name, slots: &BTreeMap<&str, &str>) -> Option<Self> {
        let (zone, name) =
            (|slot| slots.get(slot)?.parse::<Union>().ok(), |slot| slots.get(slot).map(|&text| text.into()));
        let until = zone("until")?.parts().first()?.clone();
        Some(Self { source, when: zone("when")?, until, action: name("action")?, target: name("target")? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STRATEGY: &str = " Printing strategy that ensures controller win:\n ([l0], []) -> \n \
        \t(When:  x > 2, then wait until: environment takes an action),\n \
        \t(When:  2 >= x, then wait until: ( x >= p) and then do action: a to reach state ([l1], []))\n\n";
    const END: &str = "\n   [PTG] Algorithm completed.\n Final positive constraint:\n  2 >= p\n & p >= 0\n";

    fn actions(log: &str) -> Option<Vec<String>> {
        let said = |one: &StrategyMove| format!("{} {} {}", one.source, one.action, one.target);
        Some(read_strategy(log)?.iter().map(said).collect())
    }

    #[test]
    fn lines_about_the_controller_are_no_part_of_the_strategy() {
        let controller = " Strategy generation results:\n Controller model `model-controller.imi` created.\n";
        for after in ["", controller] {
            assert_eq!(actions(&[STRATEGY, after, END].concat()).unwrap(), ["l0 a l1"]);
        }
    }

    #[test]
    fn a_reworded_line_is_unreadable_and_never_a_missing_move() {
        for (before, after) in
            [("Printing strategy", "Winning moves"), ("->", "=>"), ("do action:", "play"), ("takes an action", "moves")]
        {
            assert_eq!(actions(&[STRATEGY, END].concat().replace(before, after)), None, "{after}");
        }
    }
}
