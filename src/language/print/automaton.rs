//! Automata and templates as text.

use super::{Printer, joined};
use crate::language::{Automaton, Edge, Location, Operator, Spelling, Term};

impl Printer<'_> {
    pub(super) fn automaton(&self, Automaton { word, arguments, actions, locations }: &Automaton) -> Vec<String> {
        let mut heading = match arguments {
            Some(arguments) => {
                let arguments = arguments.iter().map(|(word, kind)| format!("{} : {}", word.name, self.kind(kind)));
                format!("template {}({})", word.name, joined(arguments))
            }
            None => format!("automaton {}", word.name),
        };
        if !actions.is_empty() || self.spells(Spelling::NoActions) {
            let keyword = self.either(Spelling::Synclabs, "synclabs", "actions");
            heading += &format!(" {keyword}: {};", self.list(actions.iter().map(|action| self.term(action))));
        }
        let mut lines = vec![heading];
        for location in locations {
            lines.push(self.location(location));
            lines.extend(location.edges.iter().map(|edge| self.edge(edge)));
        }
        lines.push("end".into());
        lines
    }

    fn location(&self, location: &Location) -> String {
        let marks = match (location.urgent, location.accepting) {
            (true, true) => self.either(Spelling::AcceptingFirst, "accepting urgent ", "urgent accepting "),
            (true, false) => "urgent ",
            (false, true) => "accepting ",
            (false, false) => "",
        };
        let cost = location.cost.as_ref().map_or(String::new(), |cost| format!("[{}]", self.term(cost)));
        let keyword =
            self.either(Spelling::WhileInvariant, "while ", self.either(Spelling::BareInvariant, "", "invariant "));
        let group = |keyword, items: String| if items.is_empty() { items } else { format!(" {keyword}{{{items}}}") };
        let stopped = location.flows.iter().filter(|(_, rate)| rate.is_none()).map(|(clock, _)| self.term(clock));
        let flowing = (location.flows.iter())
            .filter_map(|(clock, rate)| Some(format!("{}' = {}", self.term(clock), self.term(rate.as_ref()?))));
        let mut rates = [group("stop", self.list(stopped)), group("flow", self.list(flowing))];
        if self.spells(Spelling::FlowFirst) {
            rates.reverse();
        }
        let wait = self.either(Spelling::Wait, " wait", self.either(Spelling::WaitBraces, " wait {}", ""));
        format!(
            "{marks}loc {}{cost}: {keyword}{}{}{wait}",
            location.word.name,
            self.guard(&location.invariant),
            rates.concat()
        )
    }

    fn edge(&self, Edge { guard, action, updates, target }: &Edge) -> String {
        let sync = action.as_ref().map_or(String::new(), |action| format!(" sync {}", self.term(action)));
        let updates =
            if updates.is_empty() { String::new() } else { format!(" do {{{}}}", self.block(updates, false)) };
        let middle = if self.spells(Spelling::UpdatesFirst) { updates + &sync } else { sync + &updates };
        format!("  when {}{middle} goto {};", self.guard(guard), target.name)
    }

    fn guard(&self, conjuncts: &[Term]) -> String {
        let and = self.sign(Operator::And);
        let texts: Vec<String> = conjuncts.iter().map(|term| self.operand(term, Operator::COMPARISON)).collect();
        let text = if texts.is_empty() { "True".into() } else { texts.join(&format!(" {and} ")) };
        if self.spells(Spelling::LeadingSeparators) { format!("{and} {text}") } else { text }
    }
}
