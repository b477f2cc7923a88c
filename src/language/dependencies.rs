//! Which names the value of each variable and function is computed from.

use std::collections::{BTreeMap, BTreeSet};

use super::{Function, Head, Program, Statement, Term};
use crate::constraint::Name;

/// IMITATOR walks every path through these dependencies, so its time grows with their number.
const MOST_PATHS: usize = 1_500;

#[derive(Clone, Debug, Default)]
pub struct Dependencies {
    sources: BTreeMap<Name, BTreeSet<Name>>,
    functions: BTreeSet<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tangle {
    /// A function depends on a variable that is set from its own result.
    Feedback,
    /// There are too many paths to look at.
    Dense,
}

impl Dependencies {
    pub fn of(program: &Program) -> Self {
        let mut all = Self::default();
        program.functions.iter().for_each(|function| all.add_function(function));
        program.edges().for_each(|edge| all.add_block(None, &edge.updates));
        program.values.iter().for_each(|(word, value)| all.link(&word.name, [value]));
        // An initial constraint ties all its names to each other, constants too.
        for constraint in program.initial.iter().filter(|term| !matches!(term.head, Head::At { .. })) {
            constraint.walk(&mut |part| part.word().into_iter().for_each(|word| all.link(&word.name, [constraint])));
        }
        all
    }

    pub fn add_function(&mut self, Function { word, body, result, .. }: &Function) {
        self.functions.insert(word.name.clone());
        self.add_block(Some(&word.name), body);
        self.link(&word.name, result);
    }

    /// `owner` is the function whose body it is.
    pub fn add_block(&mut self, owner: Option<&Name>, block: &[Statement]) {
        for statement in Statement::all(block) {
            let terms = statement.parts().0;
            let target = match statement {
                Statement::Local { word, .. } | Statement::For { word, .. } => Some(word.clone()),
                Statement::Assign { place, .. } => place.root(),
                _ => None,
            };
            let calls = terms.iter().any(|term| term.any(&|part| matches!(part.head, Head::Call(_))));
            let steers = target.is_none() || calls || matches!(statement, Statement::For { .. });
            for name in target.as_ref().map(|word| &word.name).into_iter().chain(owner.filter(|_| steers)) {
                self.link(name, terms.iter().copied());
            }
        }
    }

    fn link<'t>(&mut self, target: &Name, terms: impl IntoIterator<Item = &'t Term>) {
        let sources = self.sources.entry(target.clone()).or_default();
        terms.into_iter().for_each(|term| term.add_names_to(sources));
    }

    pub fn tangle(&self) -> Option<Tangle> {
        let mut paths = 0;
        self.functions.iter().chain(self.sources.keys()).find_map(|name| self.walk(name, &mut Vec::new(), &mut paths))
    }

    fn walk<'a>(&'a self, name: &'a Name, path: &mut Vec<&'a Name>, paths: &mut usize) -> Option<Tangle> {
        *paths += 1;
        if path.contains(&name) {
            return self.functions.contains(name).then_some(Tangle::Feedback);
        } else if *paths > MOST_PATHS {
            return Some(Tangle::Dense);
        }
        path.push(name);
        let found = self.sources.get(name).into_iter().flatten().find_map(|source| self.walk(source, path, paths));
        path.pop();
        found
    }
}
