//! Types, constants and variables.

use super::{Access, Generator, Theme, Visible};
use crate::constraint::Comparison;
use crate::language::{Collection, Construct, Declaration, Global, Head, Kind, Operator, Site, Term, Type, Word};

/// The clock and the parameter that every program has.
pub const CLOCK: &str = "x1";
pub const PARAMETER: &str = "p1";

pub fn named(name: &str) -> Term {
    Term::name(&name.into())
}

impl Generator<'_> {
    pub(super) fn declare(&mut self, theme: Theme) {
        self.continuous(&CLOCK.into(), Kind::Clock);
        self.continuous(&PARAMETER.into(), Kind::Parameter);
        let scalars =
            [(Type::Int, Construct::Int), (Type::Rational, Construct::Rational), (Type::Bool, Construct::Bool)];
        self.palette = scalars.into_iter().filter(|(_, it)| self.repertoire.has(*it)).map(|(kind, _)| kind).collect();
        if self.wants(Construct::Word, 3) {
            // Long enough, at times, not to fit a machine word.
            let length = if self.dice.one_in(8) { 66 } else { 1 + self.dice.below(5) };
            self.palette.push(Type::Word(length));
        }
        for _ in 0..self.dice.below(if theme == Theme::Code { 5 } else { 2 }) {
            let collection = self.attempt(Self::collection);
            self.palette.extend(collection);
        }
        for kind in self.palette.clone() {
            if self.wants(Construct::Constant, 2) {
                self.attempt(|it| it.constant(&kind));
            }
            for _ in 0..=usize::from(self.dice.one_in(3)) {
                self.variable(&kind);
            }
        }
        self.store.clone_from(&self.world.start);
        self.observe_changes(&Vec::new());
    }

    fn collection(&mut self) -> Option<Type> {
        let length = 1 + self.dice.below(3);
        let collections = [
            (Collection::Array(length), Construct::Array),
            (Collection::List, Construct::List),
            (Collection::Stack, Construct::Stack),
            (Collection::Queue, Construct::Queue),
        ];
        let (collection, construct) = self.pick(&collections)?;
        let element = self.any_type();
        let flat = element.element().is_none();
        let allowed = self.repertoire.has(construct) && (flat || self.repertoire.has(Construct::NestedCollection));
        (allowed && element.element().and_then(Type::element).is_none()).then(|| Type::many(collection, element))
    }

    pub(super) fn any_type(&mut self) -> Type {
        self.dice.pick(&self.palette).cloned().unwrap_or(Type::Rational)
    }

    /// Declares it, unless that is a mistake.
    pub(super) fn add(&mut self, word: &Word, kind: Kind, value: Option<Term>) -> Option<()> {
        let declaration = Declaration { word: word.clone(), kind, value };
        self.world.declare(&declaration).ok()?;
        self.program.declarations.push(declaration);
        Some(())
    }

    /// A clock that starts at zero, or a parameter that is not negative.
    pub(super) fn continuous(&mut self, word: &Word, kind: Kind) -> Term {
        let comparison = if kind == Kind::Clock { Comparison::Equal } else { Comparison::AtLeast };
        self.program.initial.push(Term::from(word).join(Operator::Compare(comparison), Term::integer(0)));
        self.add(word, kind, None);
        word.into()
    }

    fn constant_term(&mut self, kind: &Type) -> Option<Term> {
        let depth = self.dice.below(3);
        let term = self.at(Site::Constant, false, |it| it.term(kind, depth));
        self.checked(Site::Constant, |checker| checker.expect(&term, kind))?;
        self.run(&Vec::new(), |machine| machine.evaluate(&term)).map(|_| term)
    }

    fn constant(&mut self, kind: &Type) -> Option<()> {
        let value = self.constant_term(kind)?;
        let calls = value.any(&|part| matches!(part.head, Head::Call(_)));
        if value.mentions(&|_| true) && !self.repertoire.has(Construct::DerivedConstant)
            || calls && !self.repertoire.has(Construct::CallInConstant)
        {
            return None;
        }
        let declared = match kind {
            Type::Rational if self.wants(Construct::ValuedParameter, 4) => Kind::Parameter,
            Type::Rational if self.dice.coin() => Kind::Constant,
            _ => Kind::Discrete(kind.clone()),
        };
        let word = self.fresh("c");
        let in_code = declared != Kind::Parameter || self.repertoire.has(Construct::ValuedParameterInCode);
        self.add(&word, declared, Some(value))?;
        self.visible.extend(in_code.then(|| Visible { name: word.name, kind: kind.clone(), access: Access::Constant }));
        Some(())
    }

    pub(super) fn variable(&mut self, kind: &Type) {
        let word = self.fresh("v");
        let value = match kind {
            Type::Rational if self.has_old_init() => Some(self.literal(kind, 0)),
            _ if self.has_old_init() || self.wants(Construct::DefaultValue, 6) => None,
            _ => self.attempt(|it| it.constant_term(kind)),
        };
        self.add(&word, Kind::Discrete(kind.clone()), None);
        if let Some(value) = value.filter(|value| self.world.initialise(&word, value).is_ok()) {
            self.program.values.push((word.clone(), value));
        }
        self.visible.push(Visible { name: word.name, kind: kind.clone(), access: Access::Write });
    }

    /// A variable with its default value, for a result that must not flow back into its function.
    pub(super) fn sink(&mut self, kind: &Type) -> Option<Term> {
        let word = self.fresh("v");
        self.add(&word, Kind::Discrete(kind.clone()), None)
            .filter(|()| self.repertoire.has(Construct::DefaultValue))?;
        self.extend_stores();
        Some((&word).into())
    }

    /// Gives the variable that was declared last its initial value all along the chain.
    pub(super) fn extend_stores(&mut self) {
        for store in self.history.iter_mut().chain([&mut self.store]) {
            store.extend(self.world.start.last().cloned());
        }
    }

    /// The name of a variable, its type, and its place in a store.
    pub(super) fn variables(&self) -> Vec<(Term, Type, usize)> {
        let variable = |(name, global): (_, &Global)| match global {
            Global::Variable(kind, slot) => Some((Term::name(name), kind.clone(), *slot)),
            _ => None,
        };
        self.world.globals.iter().filter_map(variable).collect()
    }
}
