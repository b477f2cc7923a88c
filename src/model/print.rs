//! Models as `.imi` text.

use std::fmt::Display;

use super::{Automaton, Control, Edge, Guard, Location, Model, Operator, Sort, Update};
use crate::constraint::{Atom, Name};

/// The keywords of a range of IMITATOR releases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Current,
    /// Release 3.3, which says `synclabs` and has no games.
    Synclabs,
}

pub(super) fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Sort {
    fn keyword(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Bool => "bool",
            Self::Rational => "rational",
        }
    }
}

impl Model {
    pub fn to_imi(&self, dialect: Dialect) -> String {
        let mut lines = Vec::new();
        match &self.control {
            Control::Only(actions) if actions.is_empty() || dialect == Dialect::Synclabs => {}
            Control::Only(actions) => lines.push(format!("controllable actions: {};", list(actions))),
            Control::AllBut(actions) => lines.push(format!("uncontrollable actions: {};", list(actions))),
        }
        let declarations = self.declarations();
        if !declarations.is_empty() || dialect == Dialect::Synclabs {
            lines.push("var".into());
            lines.extend(declarations);
        }
        for automaton in &self.automata {
            if !lines.is_empty() {
                lines.push(String::new());
            }
            lines.extend(self.automaton_lines(automaton, dialect));
        }
        let locations =
            self.automata.iter().map(|automaton| format!("loc[{}] := {}", automaton.name, automaton.initial));
        let values = self.variables.iter().map(|variable| format!("{} := {}", variable.name, variable.value));
        lines.push(format!("\ninit := {{\n  discrete = {};", list(locations.chain(values))));
        lines.push(format!("  continuous = {};\n}}\nend\n", self.guard_text(&self.initial.clone().into())));
        lines.join("\n")
    }

    fn declarations(&self) -> Vec<String> {
        let group = |names: &[Name], kind| (!names.is_empty()).then(|| format!("  {} : {kind};", list(names)));
        let variables =
            self.variables.iter().map(|variable| format!("  {} : {};", variable.name, variable.sort.keyword()));
        let constants = self
            .constants
            .iter()
            .map(|constant| format!("  {} = {} : {};", constant.name, constant.value, constant.sort.keyword()));
        group(&self.clocks, "clock")
            .into_iter()
            .chain(group(&self.parameters, "parameter"))
            .chain(variables)
            .chain(constants)
            .collect()
    }

    fn automaton_lines(&self, automaton: &Automaton, dialect: Dialect) -> Vec<String> {
        let mut lines = vec![format!("automaton {}", automaton.name)];
        match dialect {
            Dialect::Current if automaton.actions.is_empty() => {}
            Dialect::Current => lines.push(format!("actions: {};", list(&automaton.actions))),
            Dialect::Synclabs => lines.push(format!("synclabs: {};", list(&automaton.actions))),
        }
        for location in &automaton.locations {
            let urgent = if location.urgent { "urgent " } else { "" };
            let accepting = if location.accepting { "accepting " } else { "" };
            lines.push(format!(
                "{urgent}{accepting}loc {}: invariant {}{}",
                location.name,
                self.guard_text(&location.invariant),
                rates(location)
            ));
            lines.extend(location.edges.iter().map(|edge| self.edge_line(edge)));
        }
        lines.push("end".into());
        lines
    }

    fn edge_line(&self, edge: &Edge) -> String {
        let sync = edge.action.as_ref().map_or(String::new(), |action| format!(" sync {action}"));
        let updates = if edge.updates.is_empty() { String::new() } else { format!(" do {{{}}}", list(&edge.updates)) };
        format!("  when {}{sync}{updates} goto {};", self.guard_text(&edge.guard), edge.target)
    }

    fn guard_text(&self, guard: &Guard) -> String {
        if guard.is_true() {
            return "True".into();
        }
        let atoms = guard.atoms.iter().map(|atom: &Atom| atom.written(|name| self.is_clock(name)));
        let conditions = guard.conditions.iter().map(|condition| condition.operand(Operator::Differs.precedence()));
        atoms.chain(conditions).collect::<Vec<_>>().join(" & ")
    }

    /// The lines to draw inside a location.
    pub fn location_label(&self, location: &Location) -> Vec<String> {
        let invariant = (!location.invariant.is_true()).then(|| self.guard_text(&location.invariant));
        let lines = [
            Some(location.name.to_string()),
            location.urgent.then(|| "urgent".into()),
            invariant,
            Some(rates(location).trim().to_owned()),
        ];
        lines.into_iter().flatten().filter(|line| !line.is_empty()).collect()
    }

    /// The lines to draw beside an edge.
    pub fn edge_label(&self, edge: &Edge) -> Vec<String> {
        let guard = (!edge.guard.is_true()).then(|| self.guard_text(&edge.guard));
        edge.action.iter().map(Name::to_string).chain(guard).chain(edge.updates.iter().map(Update::to_string)).collect()
    }
}

fn rates(location: &Location) -> String {
    let (stopped, flowing): (Vec<_>, Vec<_>) = location.flows.iter().partition(|(_, rate)| rate.is_zero());
    let group = |keyword, items: String| if items.is_empty() { items } else { format!(" {keyword}{{{items}}}") };
    group("stop", list(stopped.iter().map(|(clock, _)| clock)))
        + &group("flow", list(flowing.iter().map(|(clock, rate)| format!("{clock}' = {rate}"))))
}

impl Display for Update {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Clock(name, value) => write!(f, "{name} := {value}"),
            Self::Variable(name, value) => write!(f, "{name} := {value}"),
        }
    }
}
