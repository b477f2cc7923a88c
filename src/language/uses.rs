//! Which names can matter. IMITATOR removes the others, with their updates, before it checks them.

use std::collections::BTreeSet;

use super::{Declaration, Edge, Function, Head, Kind, Program, Span, Statement, Term, Word};
use crate::constraint::Name;

/// The variables and functions that a guard, an invariant or the property depends on.
pub struct Uses(BTreeSet<Name>);

/// Whether some automaton declares the action and has no edge with it.
fn is_never_offered(program: &Program, action: &Term) -> bool {
    let is_it = |other: &Term| other.head == action.head;
    program
        .automata
        .iter()
        .any(|it| it.actions.iter().any(is_it) && !it.edges().flat_map(|edge| &edge.action).any(is_it))
}

impl Uses {
    /// Of a program that has been expanded.
    pub fn of(program: &Program) -> Self {
        let mut uses = Self(BTreeSet::new());
        let clocks = program.locations().flat_map(|location| &location.flows).map(|(clock, _)| clock);
        program.conditions().chain(program.predicates()).chain(clocks).for_each(|term| uses.add(term));
        loop {
            let before = uses.0.len();
            program.edges().for_each(|edge| uses.block(&edge.updates));
            for function in &program.functions {
                if uses.has(&function.word.name) {
                    uses.block(&function.body);
                    function.result.iter().for_each(|result| uses.add(result));
                }
            }
            if uses.0.len() == before {
                return uses;
            }
        }
    }

    pub fn has(&self, name: &Name) -> bool {
        self.0.contains(name)
    }

    /// Whether the span lies in a function, a declaration or an update on which nothing depends, or on a removed edge.
    pub fn is_idle(&self, program: &Program, span: Span) -> bool {
        let holds = |statement: &Statement| statement.parts().0.iter().any(|term| term.span.contains(span));
        let blocked = |edge: &&Edge| edge.action.as_ref().is_some_and(|action| is_never_offered(program, action));
        let mut unused = program.edges().filter(blocked).flat_map(|edge| {
            edge.guard.iter().chain(Statement::all(&edge.updates).into_iter().flat_map(|it| it.parts().0))
        });
        let is_unused = |it: &Declaration| it.word.span == span && !self.has(&it.word.name);
        let is_uncalled = |it: &Function| !self.has(&it.word.name) && it.extent().contains(span);
        let sets_unused = |(word, value): &(Word, Term)| value.span.contains(span) && !self.has(&word.name);
        program.values.iter().any(sets_unused)
            || program.functions.iter().any(is_uncalled)
            || program.declarations.iter().any(is_unused)
            || program.statements().any(|statement| holds(statement) && !self.matters(statement))
            || unused.any(|term| term.span.contains(span))
    }

    /// Whether some function sets a variable on which nothing depends.
    pub fn has_idle_effect(&self, program: &Program) -> bool {
        let mut statements = program.functions.iter().flat_map(|function| Statement::all(&function.body));
        statements.any(|statement| matches!(statement, Statement::Assign { .. }) && !self.matters(statement))
    }

    /// Whether a local variable that nothing reads is set from a variable or a function with no other use.
    pub fn has_idle_local(&self, program: &Program) -> bool {
        let variables =
            program.declarations.iter().filter(|it| it.value.is_none() && matches!(it.kind, Kind::Discrete(_)));
        let globals: BTreeSet<&Name> =
            variables.map(|it| &it.word.name).chain(program.functions.iter().map(|it| &it.word.name)).collect();
        let arguments = program.functions.iter().flat_map(|it| &it.arguments).map(|(word, _)| &word.name);
        let locals = program.statements().filter_map(|it| match it {
            Statement::Local { word, .. } | Statement::For { word, .. } => Some(&word.name),
            _ => None,
        });
        let bound: Vec<&Name> = globals.iter().copied().chain(arguments).chain(locals).collect();
        // Uses go by name, so those of a name with two meanings may all be of the other, and so may what is set from it.
        let is_ambiguous = |name: &Name| bound.iter().filter(|other| **other == name).count() > 1;
        let is_idle = |local: &Name, source: &Name| {
            globals.contains(source)
                && (is_ambiguous(local) || !self.has(local) && (is_ambiguous(source) || !self.has(source)))
        };
        let is_local = |name: &Name| {
            program.statements().any(|it| matches!(it, Statement::Local { word, .. } if word.name == *name))
        };
        program.statements().any(|statement| {
            let local = match statement {
                Statement::Local { word, .. } => Some(word.clone()),
                Statement::Assign { place, .. } => place.root().filter(|word| is_local(&word.name)),
                _ => None,
            };
            let Some(local) = local else { return false };
            // Only a declaration can read the name that it is about to hide.
            let is_other = |name: &Name| *name != local.name || matches!(statement, Statement::Local { .. });
            let is_source = |part: &Term| matches!(&part.head, Head::Name(name) | Head::Call(name) if is_other(name) && is_idle(&local.name, name));
            statement.parts().0.into_iter().any(|term| term.any(&is_source))
        })
    }

    fn matters(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Local { word, .. } => self.has(&word.name),
            Statement::Assign { place, .. } => place.root().is_some_and(|word| self.has(&word.name)),
            _ => true,
        }
    }

    fn add(&mut self, term: &Term) {
        term.walk(&mut |part| {
            if let Head::Name(name) | Head::Call(name) = &part.head {
                self.0.insert(name.clone());
            }
        });
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in Statement::all(block).into_iter().rev() {
            if self.matters(statement) {
                statement.parts().0.into_iter().for_each(|term| self.add(term));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::{Files, parse_model};
    use crate::text::{Diagnostic, Source};

    fn has_idle_local(updates: &str) -> bool {
        let text = format!(
            "var read, unread : int; automaton a loc l: invariant read = 0 when True do {{{updates}}} goto l; end \
             init := {{ discrete = loc[a] := l; continuous = ; }} end"
        );
        let includes = |_: &Source, _: &str| Err(Diagnostic::new("no file"));
        let program = parse_model(&Source::new("model.imi", text), &includes, &mut Files::default()).unwrap();
        Uses::of(&program).has_idle_local(&program)
    }

    #[test]
    fn a_local_variable_is_idle_however_it_is_set_and_whatever_its_name() {
        assert!(has_idle_local("var t : int = unread"));
        assert!(has_idle_local("var t : int = 0; t := unread"));
        assert!(has_idle_local("var read : int = unread"));
        assert!(!has_idle_local("var t : int = read"));
        assert!(!has_idle_local("var read : int = 1; read := read + 1"));
        assert!(!has_idle_local("var t : int = unread; read := t"));
    }
}
