//! A model and its property as written.

use std::collections::BTreeSet;

use super::{Kind, Rounding, Span, Spelling, Term, Type};
use crate::constraint::Name;

/// A name where it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

impl From<&str> for Word {
    fn from(name: &str) -> Self {
        Self { name: name.into(), span: Span::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub control: Vec<Control>,
    pub declarations: Vec<Declaration>,
    pub families: Vec<Family>,
    pub functions: Vec<Function>,
    /// Templates too.
    pub automata: Vec<Automaton>,
    pub instances: Vec<Instance>,
    /// The initial values of discrete variables.
    pub values: Vec<(Word, Term)>,
    /// Initial locations and constraints. In the old form of `init`, also values.
    pub initial: Vec<Term>,
    pub query: Option<Query>,
    /// The variables, functions and automata that stand in an included file.
    pub included: BTreeSet<Name>,
    pub spellings: BTreeSet<Spelling>,
    /// How to read a division of negative numbers. Without one, it has no meaning.
    pub rounding: Option<Rounding>,
}

#[derive(Clone, Debug)]
pub struct Control {
    /// Whether the listed actions are the controllable ones.
    pub controllable: bool,
    pub span: Span,
    pub actions: Vec<Term>,
}

/// One with a value declares a constant.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub word: Word,
    pub kind: Kind,
    pub value: Option<Term>,
}

/// A syntactic array of clocks, parameters or actions.
#[derive(Clone, Debug)]
pub struct Family {
    pub word: Word,
    pub kind: Kind,
    pub length: Term,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub word: Word,
    pub arguments: Vec<(Word, Type)>,
    pub returns: Type,
    pub body: Vec<Statement>,
    pub result: Option<Term>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Local { word: Word, kind: Type, value: Term },
    Assign { place: Term, value: Term },
    Evaluate(Term),
    For { word: Word, from: Term, to: Term, down: bool, body: Vec<Statement> },
    While { condition: Term, body: Vec<Statement> },
    If { condition: Term, then: Vec<Statement>, otherwise: Vec<Statement> },
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub word: Word,
    /// Set in a template.
    pub arguments: Option<Vec<(Word, Kind)>>,
    pub actions: Vec<Term>,
    pub locations: Vec<Location>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub word: Word,
    pub accepting: bool,
    pub urgent: bool,
    /// No analysis that imigate knows reads it.
    pub cost: Option<Term>,
    pub invariant: Vec<Term>,
    /// Clocks with their rates. A stopwatch has none.
    pub flows: Vec<(Term, Option<Term>)>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub guard: Vec<Term>,
    pub action: Option<Term>,
    pub updates: Vec<Statement>,
    pub target: Word,
}

#[derive(Clone, Debug)]
pub struct Instance {
    /// The index and bounds of a `forall`.
    pub range: Option<(Name, Term, Term)>,
    pub word: Word,
    pub template: Word,
    pub arguments: Vec<Term>,
}

/// A property.
#[derive(Clone, Debug)]
pub struct Query {
    pub witness: bool,
    /// Such as `EF`, or `AU` for `A … U …`.
    pub analysis: Word,
    pub interval: Option<Interval>,
    pub predicates: Vec<Term>,
    /// What `EFpmin` or `EFpmax` optimises.
    pub parameter: Option<Word>,
    /// The valuation of an inverse method.
    pub reference: Vec<(Word, Term)>,
    pub projection: Vec<Word>,
}

#[derive(Clone, Debug)]
pub struct Interval {
    pub from: Term,
    pub from_open: bool,
    /// `None` is infinity.
    pub to: Option<Term>,
    pub to_open: bool,
}

impl Query {
    pub fn new(analysis: Word, predicates: Vec<Term>) -> Self {
        let (reference, projection) = Default::default();
        Self { witness: false, analysis, interval: None, predicates, parameter: None, reference, projection }
    }
}

impl Location {
    pub fn new(word: Word) -> Self {
        let (invariant, flows, edges) = Default::default();
        Self { word, accepting: false, urgent: false, cost: None, invariant, flows, edges }
    }
}

impl Function {
    /// From its name to its last term.
    pub fn extent(&self) -> Span {
        let terms =
            Statement::all(&self.body).into_iter().flat_map(|statement| statement.parts().0).chain(&self.result);
        self.arguments
            .iter()
            .map(|(word, _)| word.span)
            .chain(terms.map(|term| term.span))
            .fold(self.word.span, Span::to)
    }
}

impl Statement {
    /// Its own terms, and the blocks inside it.
    pub fn parts(&self) -> (Vec<&Term>, Vec<&Vec<Self>>) {
        match self {
            Self::Local { value, .. } | Self::Evaluate(value) => (vec![value], Vec::new()),
            Self::Assign { place, value } => (vec![place, value], Vec::new()),
            Self::For { from, to, body, .. } => (vec![from, to], vec![body]),
            Self::While { condition, body } => (vec![condition], vec![body]),
            Self::If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
        }
    }

    pub fn parts_mut(&mut self) -> (Vec<&mut Term>, Vec<&mut Vec<Self>>) {
        match self {
            Self::Local { value, .. } | Self::Evaluate(value) => (vec![value], Vec::new()),
            Self::Assign { place, value } => (vec![place, value], Vec::new()),
            Self::For { from, to, body, .. } => (vec![from, to], vec![body]),
            Self::While { condition, body } => (vec![condition], vec![body]),
            Self::If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
        }
    }

    /// The statements of a block, at any depth.
    pub fn all(block: &[Self]) -> Vec<&Self> {
        let within = |statement| {
            [statement].into_iter().chain(Self::parts(statement).1.into_iter().flat_map(|inner| Self::all(inner)))
        };
        block.iter().flat_map(within).collect()
    }

    /// The outermost terms of a block, at any depth.
    pub fn terms_mut(block: &mut [Self]) -> Vec<&mut Term> {
        let mut all = Vec::new();
        for (terms, blocks) in block.iter_mut().map(Self::parts_mut) {
            all.extend(terms.into_iter().chain(blocks.into_iter().flat_map(|inner| Self::terms_mut(inner))));
        }
        all
    }
}

impl Automaton {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.locations.iter().flat_map(|location| &location.edges)
    }
}

impl Program {
    pub fn locations(&self) -> impl Iterator<Item = &Location> {
        self.automata.iter().flat_map(|automaton| &automaton.locations)
    }

    pub fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        self.automata.iter_mut().flat_map(|automaton| &mut automaton.locations)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.automata.iter().flat_map(Automaton::edges)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.locations_mut().flat_map(|location| &mut location.edges)
    }

    /// The conjuncts of all invariants and guards.
    pub fn conditions(&self) -> impl Iterator<Item = &Term> {
        let invariants = self.locations().flat_map(|location| &location.invariant);
        invariants.chain(self.edges().flat_map(|edge| &edge.guard))
    }

    pub fn predicates(&self) -> impl Iterator<Item = &Term> {
        self.query.iter().flat_map(|query| &query.predicates)
    }

    /// The statements of all functions and edges, at any depth.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let bodies = self.functions.iter().map(|function| &function.body);
        bodies.chain(self.edges().map(|edge| &edge.updates)).flat_map(|block| Statement::all(block))
    }

    /// The bodies of functions, and the updates of edges.
    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Vec<Statement>> {
        let locations = self.automata.iter_mut().flat_map(|automaton| &mut automaton.locations);
        let updates = locations.flat_map(|location| &mut location.edges).map(|edge| &mut edge.updates);
        self.functions.iter_mut().map(|function| &mut function.body).chain(updates)
    }
}
