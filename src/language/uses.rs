//! Which names can matter. IMITATOR removes the others, with their updates, before it checks them.

use std::collections::{BTreeMap, BTreeSet};

use super::scopes::{is_local, with_distinct_names};
use super::{Edge, Head, Kind, Operator, Program, Span, Statement, Term, Word};
use crate::constraint::Name;

/// The variables and functions that a guard, an invariant or the property depends on.
pub struct Uses {
    /// With distinct names.
    program: Program,
    names: BTreeSet<Name>,
}

/// Whether some automaton declares the action and has no edge with it.
fn is_never_offered(program: &Program, action: &Term) -> bool {
    let is_it = |other: &Term| other.head == action.head;
    program
        .automata
        .iter()
        .any(|it| it.actions.iter().any(is_it) && !it.edges().flat_map(|edge| &edge.action).any(is_it))
}

/// The variable that it declares or sets.
fn target(statement: &Statement) -> Option<Name> {
    match statement {
        Statement::Local { word, .. } => Some(word.name.clone()),
        Statement::Assign { place, .. } => place.root().map(|word| word.name),
        _ => None,
    }
}

fn matters(names: &BTreeSet<Name>, statement: &Statement) -> bool {
    let sets = matches!(statement, Statement::Local { .. } | Statement::Assign { .. });
    !sets || target(statement).is_some_and(|name| names.contains(&name))
}

/// Follows each name once, so that a long chain of dependencies takes no longer than its length.
#[derive(Default)]
struct Closure<'p> {
    names: BTreeSet<Name>,
    /// Those whose own dependencies are still to be followed.
    fresh: Vec<Name>,
    /// The updates of each name that does not matter so far.
    waiting: BTreeMap<Name, Vec<&'p Statement>>,
}

impl<'p> Closure<'p> {
    fn add_term(&mut self, term: &Term) {
        term.walk(&mut |part| {
            if let Head::Name(name) | Head::Call(name) = &part.head
                && self.names.insert(name.clone())
            {
                self.fresh.push(name.clone());
            }
        });
    }

    fn add_statement(&mut self, statement: &'p Statement) {
        if matters(&self.names, statement) {
            statement.parts().0.into_iter().for_each(|term| self.add_term(term));
        } else if let Some(name) = target(statement) {
            self.waiting.entry(name).or_default().push(statement);
        }
    }

    fn add_block(&mut self, block: &'p [Statement]) {
        Statement::all(block).into_iter().for_each(|statement| self.add_statement(statement));
    }

    fn of(program: &'p Program) -> BTreeSet<Name> {
        let mut closure = Self::default();
        let functions: BTreeMap<_, _> = program.functions.iter().map(|it| (&it.word.name, it)).collect();
        let clocks = program.locations().flat_map(|location| &location.flows).map(|(clock, _)| clock);
        program.conditions().chain(program.predicates()).chain(clocks).for_each(|term| closure.add_term(term));
        program.edges().for_each(|edge| closure.add_block(&edge.updates));
        while let Some(name) = closure.fresh.pop() {
            closure.waiting.remove(&name).into_iter().flatten().for_each(|update| closure.add_statement(update));
            if let Some(function) = functions.get(&name) {
                closure.add_block(&function.body);
                function.result.iter().for_each(|result| closure.add_term(result));
            }
        }
        closure.names
    }
}

/// Gives the number that it removes.
fn remove<T>(items: &mut Vec<T>, goes: impl Fn(&T) -> bool) -> usize {
    items.extract_if(.., |item| goes(item)).count()
}

fn remove_statements(block: &mut Vec<Statement>, goes: &impl Fn(&Statement) -> bool) -> usize {
    let own = remove(block, goes);
    own + block.iter_mut().flat_map(|it| it.parts_mut().1).map(|inner| remove_statements(inner, goes)).sum::<usize>()
}

impl Uses {
    /// Of a program that has been expanded.
    pub fn of(program: &Program) -> Self {
        let program = with_distinct_names(program);
        Self { names: Closure::of(&program), program }
    }

    /// Of a global name.
    pub fn has(&self, name: &Name) -> bool {
        self.names.contains(name)
    }

    /// The discrete variables and the functions on which nothing depends.
    fn unused(&self) -> BTreeSet<&Name> {
        let Program { declarations, functions, .. } = &self.program;
        let variables = declarations.iter().filter(|it| it.value.is_none() && matches!(it.kind, Kind::Discrete(_)));
        let globals = variables.map(|it| &it.word.name).chain(functions.iter().map(|it| &it.word.name));
        globals.filter(|name| !self.has(name)).collect()
    }

    /// The program without the function, declaration, update or edge that holds the span, if IMITATOR removes that too.
    pub fn without_idle_part(&self, span: Span) -> Option<Program> {
        let holds = |statement: &Statement| statement.parts().0.iter().any(|term| term.span.contains(span));
        let is_idle = |statement: &Statement| holds(statement) && !matters(&self.names, statement);
        let is_blocked = |edge: &Edge| {
            (edge.guard.iter().any(|term| term.span.contains(span))
                || Statement::all(&edge.updates).into_iter().any(holds))
                && edge.action.as_ref().is_some_and(|action| is_never_offered(&self.program, action))
        };
        // The old form of `init` has its values among the constraints.
        let sets_unused = |term: &Term| {
            matches!(term.view(), (Head::Binary(Operator::EQUAL), [left, value])
                if value.span.contains(span) && left.word().is_some_and(|word| self.unused().contains(&word.name)))
        };
        let mut rest = self.program.clone();
        let removed = remove(&mut rest.values, |(word, value)| value.span.contains(span) && !self.has(&word.name))
            + remove(&mut rest.initial, sets_unused)
            + remove(&mut rest.functions, |it| !self.has(&it.word.name) && it.extent().contains(span))
            + remove(&mut rest.declarations, |it| it.word.span == span && !self.has(&it.word.name))
            + rest.locations_mut().map(|location| remove(&mut location.edges, is_blocked)).sum::<usize>()
            + rest.blocks_mut().map(|block| remove_statements(block, &is_idle)).sum::<usize>();
        (removed > 0).then_some(rest)
    }

    /// Whether some function sets a global variable on which nothing depends.
    pub fn has_idle_effect(&self) -> bool {
        let mut statements = self.program.functions.iter().flat_map(|function| Statement::all(&function.body));
        let is_idle = |word: Word| !is_local(&word.name) && !self.has(&word.name);
        statements.any(|it| matches!(it, Statement::Assign { place, .. } if place.root().is_some_and(is_idle)))
    }

    /// Whether a variable or a function matters only through the index of an array.
    pub fn has_use_only_in_index(&self) -> bool {
        let mut program = self.program.clone();
        for term in program.terms_mut() {
            term.rewrite(&mut |part| {
                if let (Head::Index, [_, index]) = (&part.head, &mut *part.parts) {
                    *index = Term::integer(0);
                }
            });
        }
        Self { names: Closure::of(&program), program }.unused().len() > self.unused().len()
    }

    /// Whether a local variable that nothing reads is set from a variable or a function with no other use.
    pub fn has_idle_local(&self) -> bool {
        let unused = self.unused();
        let is_unused =
            |part: &Term| matches!(&part.head, Head::Name(name) | Head::Call(name) if unused.contains(name));
        let sets_a_local = |statement: &Statement| match statement {
            Statement::Assign { place, .. } => place.root().is_some_and(|word| is_local(&word.name)),
            _ => true,
        };
        let mut idle = self.program.statements().filter(|it| !matters(&self.names, it) && sets_a_local(it));
        idle.any(|statement| statement.parts().0.into_iter().any(|term| term.any(&is_unused)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::{Files, parse_model};
    use crate::text::{Diagnostic, Source};

    fn uses(functions: &str, updates: &str) -> Uses {
        let text = format!(
            "var read, unread : int; {functions} \
             automaton a loc l: invariant read = 0 when True do {{{updates}}} goto l; end \
             init := {{ discrete = loc[a] := l; continuous = ; }} end"
        );
        let includes = |_: &Source, _: &str| Err(Diagnostic::new("no file"));
        Uses::of(&parse_model(&Source::new("model.imi", text), &includes, &mut Files::default()).unwrap())
    }

    #[test]
    fn a_local_variable_is_idle_however_it_is_set_and_whatever_its_name() {
        let has_idle_local = |updates| uses("", updates).has_idle_local();
        assert!(has_idle_local("var t : int = unread"));
        assert!(has_idle_local("var t : int = 0; t := unread"));
        assert!(has_idle_local("var read : int = unread"));
        assert!(!has_idle_local("var t : int = read"));
        assert!(!has_idle_local("var read : int = 1; read := read + 1"));
        assert!(!has_idle_local("var t : int = unread; read := t"));
        assert!(!has_idle_local("unread := unread + 1"));
    }

    #[test]
    fn a_use_may_lie_deep_in_an_index() {
        let only_in_index = |updates| uses("", updates).has_use_only_in_index();
        assert!(only_in_index("read := a[pow(unread, 1)]"));
        assert!(!only_in_index("read := a[unread] + unread") && !only_in_index("read := a[read]"));
    }

    #[test]
    fn only_an_effect_on_a_global_variable_can_be_idle() {
        let has_idle_effect =
            |body: &str| uses(&format!("fn f(a : int array(1)) : void begin {body} end"), "f([0])").has_idle_effect();
        assert_eq!(["unread := 1", "read := 1", "a[0] := 1"].map(has_idle_effect), [true, false, false]);
    }

    #[test]
    fn a_name_that_hides_a_variable_is_no_use_of_it() {
        let is_used = |functions, updates| uses(functions, updates).has(&"unread".into());
        assert!(!is_used("fn f(unread : int) : int begin return unread end", "read := f(1)"));
        assert!(!is_used("", "for unread from 1 to 2 do read := unread done"));
        assert!(is_used("", "for unread from 1 to unread do read := 1 done"));
        assert!(is_used("", "if True then var unread : int = 1 end read := unread"));
    }
}
