//! Gives each local variable, argument and loop index a name of its own, so that later steps can go by name.

use super::{Function, Head, Program, Statement, Term, Word};
use crate::constraint::Name;

/// No name in a model has it, so a new name meets no global one.
const MARK: char = '#';

/// For a name in the result of [`with_distinct_names`].
pub fn is_local(name: &Name) -> bool {
    name.as_str().contains(MARK)
}

#[derive(Default)]
struct Scopes {
    /// Each name as written, with its new one. The innermost come last.
    visible: Vec<(Name, Name)>,
    bound: usize,
}

pub fn with_distinct_names(program: &Program) -> Program {
    let (mut program, mut scopes) = (program.clone(), Scopes::default());
    for Function { arguments, body, result, .. } in &mut program.functions {
        arguments.iter_mut().for_each(|(word, _)| scopes.bind(word));
        body.iter_mut().for_each(|statement| scopes.statement(statement));
        result.iter_mut().for_each(|result| scopes.term(result));
        scopes.visible.clear();
    }
    program.edges_mut().for_each(|edge| scopes.block(&mut edge.updates));
    program
}

impl Scopes {
    fn bind(&mut self, word: &mut Word) {
        self.bound += 1;
        let own = Name::from(format!("{}{MARK}{}", word.name, self.bound));
        self.visible.push((std::mem::replace(&mut word.name, own.clone()), own));
    }

    fn term(&self, term: &mut Term) {
        term.rewrite(&mut |part| {
            if let Head::Name(name) = &mut part.head
                && let Some((_, own)) = self.visible.iter().rfind(|(written, _)| written == name)
            {
                *name = own.clone();
            }
        });
    }

    fn block(&mut self, block: &mut [Statement]) {
        let outer = self.visible.len();
        block.iter_mut().for_each(|statement| self.statement(statement));
        self.visible.truncate(outer);
    }

    /// A declaration reads its terms before its name hides another.
    fn statement(&mut self, statement: &mut Statement) {
        statement.parts_mut().0.into_iter().for_each(|term| self.term(term));
        match statement {
            Statement::Local { word, .. } => self.bind(word),
            Statement::For { word, body, .. } => {
                self.bind(word);
                self.block(body);
                self.visible.pop();
            }
            _ => statement.parts_mut().1.into_iter().for_each(|block| self.block(block)),
        }
    }
}
