//! Expressions as written, before their names mean anything.

use std::collections::BTreeSet;

use super::{Collection, Span, Word};
use crate::constraint::{Comparison, Name, Rational};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Implies,
    Or,
    And,
    Compare(Comparison),
    Differs,
    Add,
    Subtract,
    Multiply,
    /// A product with no sign, as in `2 p`.
    Beside,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// What a term is. The comments name its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Whole(Rational),
    /// Written with a point, and so never an int.
    Decimal(Rational),
    Bool(bool),
    Bits(Vec<bool>),
    Name(Name),
    Accepting,
    /// The automaton.
    At {
        location: Word,
        differs: bool,
    },
    Bracket,
    Negative,
    Not,
    Binary(Operator),
    /// A value, its lower bound and its upper bound.
    Within,
    /// A collection and an index.
    Index,
    Call(Name),
    Sequence(Collection),
    /// The first index, the last one and the body.
    Quantified(Quantifier, Name),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub head: Head,
    pub parts: Vec<Term>,
    pub span: Span,
    pub depth: usize,
}

impl Operator {
    pub const COMPARISON: u8 = 3;
    pub const SUM: u8 = 4;
    pub const PRODUCT: u8 = 5;
    pub const FACTOR: u8 = 6;
    pub const EQUAL: Self = Self::Compare(Comparison::Equal);

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Implies => "=>",
            Self::Or => "|",
            Self::And => "&",
            Self::Compare(comparison) => comparison.symbol(),
            Self::Differs => "<>",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Beside => "",
            Self::Divide => "/",
        }
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Implies => 0,
            Self::Or => 1,
            Self::And => 2,
            Self::Compare(_) | Self::Differs => Self::COMPARISON,
            Self::Add | Self::Subtract => Self::SUM,
            Self::Multiply | Self::Beside | Self::Divide => Self::PRODUCT,
        }
    }
}

impl From<Head> for Term {
    fn from(head: Head) -> Self {
        Self::new(head, Vec::new())
    }
}

impl From<&Word> for Term {
    fn from(word: &Word) -> Self {
        Self::name(&word.name).at(word.span)
    }
}

impl Term {
    pub fn new(head: Head, parts: Vec<Self>) -> Self {
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let span = parts.first().zip(parts.last()).map_or(Span::default(), |(first, last)| first.span.to(last.span));
        Self { head, parts, span, depth }
    }

    #[must_use]
    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn name(name: &Name) -> Self {
        Head::Name(name.clone()).into()
    }

    pub fn integer(value: i64) -> Self {
        Self::number(&value.into())
    }

    /// A literal, or a quotient of two.
    pub fn number(value: &Rational) -> Self {
        if !value.is_integer() {
            Self::number(&(value * &value.denominator())).join(Operator::Divide, Self::number(&value.denominator()))
        } else if value.is_negative() {
            Self::number(&value.abs()).under(Head::Negative)
        } else {
            Head::Whole(value.clone()).into()
        }
    }

    pub fn call(function: &str, arguments: Vec<Self>) -> Self {
        Self::new(Head::Call(function.into()), arguments)
    }

    #[must_use]
    pub fn join(self, operator: Operator, right: Self) -> Self {
        Self::new(Head::Binary(operator), vec![self, right])
    }

    #[must_use]
    pub fn under(self, head: Head) -> Self {
        Self::new(head, vec![self])
    }

    #[must_use]
    pub fn index(self, index: Self) -> Self {
        Self::new(Head::Index, vec![self, index])
    }

    /// For patterns such as `(Head::Not, [inner])`.
    pub fn view(&self) -> (&Head, &[Self]) {
        (&self.head, &self.parts)
    }

    pub fn unbracketed(&self) -> &Self {
        if let (Head::Bracket, [inner]) = self.view() { inner.unbracketed() } else { self }
    }

    pub fn word(&self) -> Option<Word> {
        if let Head::Name(name) = &self.head { Some(Word { name: name.clone(), span: self.span }) } else { None }
    }

    /// The variable in `a[i][j]`.
    pub fn root(&self) -> Option<Word> {
        if let (Head::Index | Head::Bracket, [inner, ..]) = self.view() { inner.root() } else { self.word() }
    }

    /// A number, with its sign if it has one.
    pub fn is_numeral(&self) -> bool {
        let unsigned = |term: &Self| matches!(term.head, Head::Whole(_) | Head::Decimal(_));
        unsigned(self) || matches!(self.view(), (Head::Negative, [inner]) if unsigned(inner))
    }

    /// Whether it divides whole numbers other than as a plain fraction, as `-2 / 3` does. That may be an int division.
    pub fn has_untyped_quotient(&self) -> bool {
        self.any(&|part| {
            let is_fraction = part.parts.iter().all(|operand| matches!(operand.head, Head::Whole(_)));
            part.head == Head::Binary(Operator::Divide) && !is_fraction && !part.mentions(&|_| true)
        })
    }

    /// The operands of its outer conjunctions.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self.unbracketed().view() {
            (Head::Binary(Operator::And), parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self.unbracketed()],
        }
    }

    /// Whether the test holds of the term or of anything inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.any(test))
    }

    pub fn mentions(&self, test: &impl Fn(&Name) -> bool) -> bool {
        self.any(&|term| matches!(&term.head, Head::Name(name) if test(name)))
    }

    /// Adds the variables, constants and functions that it names.
    pub fn add_names_to(&self, names: &mut BTreeSet<Name>) {
        self.walk(&mut |part| {
            if let Head::Name(name) | Head::Call(name) = &part.head {
                names.insert(name.clone());
            }
        });
    }

    /// Visits the term, and then all that is inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts.iter().for_each(|part| part.walk(visit));
    }

    /// Visits all that is inside the term, and then the term.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.parts.iter_mut().for_each(|part| part.rewrite(change));
        change(self);
    }
}
