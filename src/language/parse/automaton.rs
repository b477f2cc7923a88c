//! The grammar of automata, templates and their instances.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::language::{Automaton, Edge, Instance, Location, Read, Rule, Spelling, Term};

impl Cursor<'_> {
    /// What follows `actions`.
    pub fn actions(&mut self) -> Read<Vec<Term>> {
        self.expect(":")?;
        self.list(";", |it| if it.fixed() == "forall" { it.sum() } else { it.place(0) })
    }

    /// What follows `automaton` or `template`.
    pub fn automaton(&mut self, template: bool) -> Read<Automaton> {
        let word = self.word()?;
        let argument = |it: &mut Self| Ok((it.word()?, it.expect(":").and_then(|()| it.kind())?));
        let arguments = template.then(|| self.expect("(").and_then(|()| self.list(")", argument))).transpose()?;
        let mut actions = Vec::new();
        if self.eat("actions") || self.eat_as("synclabs", Spelling::Synclabs) {
            actions = self.actions()?;
            self.note(Spelling::NoActions, actions.is_empty());
        }
        let mut locations = Vec::new();
        while !self.eat("end") {
            locations.push(self.location()?);
        }
        Ok(Automaton { word, arguments, actions, locations })
    }

    pub fn instance(&mut self) -> Read<Instance> {
        let range = self.eat("forall").then(|| self.range(0)).transpose()?;
        self.expect("instantiate")?;
        let word = self.word()?;
        if let Some((index, ..)) = &range {
            self.expect("[")?;
            let written = self.word()?;
            if written.name != *index {
                return written.span.breaks(Rule::Syntax, format!("expected the index `{index}`"));
            }
            self.expect("]")?;
        }
        self.expect(":=")?;
        let template = self.word()?;
        self.expect("(")?;
        let arguments = self.list(")", Self::sum)?;
        self.expect(";").map(|()| Instance { range, word, template, arguments })
    }

    fn location(&mut self) -> Read<Location> {
        let urgent_first = self.eat("urgent");
        let accepting = self.eat("accepting");
        let urgent = urgent_first || self.eat_as("urgent", Spelling::AcceptingFirst);
        if !self.eat("loc") {
            return self.expected_keyword(&["loc", "when", "accepting", "urgent", "actions", "end"]);
        }
        let word = self.word()?;
        let cost = self.eat("[").then(|| self.sum().and_then(|cost| self.expect("]").map(|()| cost))).transpose()?;
        self.expect(":")?;
        let bare = !(self.eat("invariant") || self.eat_as("while", Spelling::WhileInvariant));
        if self.note(Spelling::BareInvariant, bare) && [0, 1].iter().all(|at| self.ahead(*at).kind == Kind::Name) {
            return self.expected_keyword(&["invariant"]);
        }
        let invariant = self.conjunction()?;
        let flows = self.flows()?;
        if self.eat("wait") {
            if self.eat_as("{", Spelling::WaitBraces) {
                self.expect("}")?;
            } else {
                self.note(Spelling::Wait, true);
            }
        }
        let mut edges = Vec::new();
        while self.eat("when") {
            edges.push(self.edge()?);
        }
        Ok(Location { word, accepting, urgent, cost, invariant, flows, edges })
    }

    fn flows(&mut self) -> Read<Vec<(Term, Option<Term>)>> {
        let mut flows = Vec::new();
        while matches!(self.fixed(), "stop" | "flow") {
            let stopped = self.advance().text == "stop";
            self.note(Spelling::FlowFirst, stopped && !flows.is_empty());
            self.expect("{")?;
            flows.extend(self.list("}", |it| Ok((it.place(0)?, (!stopped).then(|| it.rate()).transpose()?)))?);
        }
        Ok(flows)
    }

    fn rate(&mut self) -> Read<Term> {
        let sign = if self.eat("'") { "=" } else { ":=" };
        self.expect(sign).and_then(|()| self.expression())
    }

    fn edge(&mut self) -> Read<Edge> {
        let guard = self.conjunction()?;
        let (mut action, mut updates) = (None, Vec::new());
        while !self.eat("goto") {
            if action.is_none() && self.eat("sync") {
                self.note(Spelling::UpdatesFirst, !updates.is_empty());
                action = Some(self.place(0)?);
            } else if self.eat("do") {
                self.expect("{")?;
                updates.extend(self.block(0)?);
                self.expect("}")?;
            } else {
                return self.expected_keyword(&["goto", "sync", "do"]);
            }
        }
        let target = self.word()?;
        self.expect(";").map(|()| Edge { guard, action, updates, target })
    }
}
