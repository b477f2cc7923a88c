//! Expressions as written, before their names mean anything.

use super::cursor::{Cursor, Word};
use super::lexer::{Kind, Language};
use super::{Read, Span};
use crate::constraint::{Comparison, Name};
use crate::limits::NESTING;
use crate::model::{Operator, Value};

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub shape: Shape,
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Literal(Value),
    Name(Name),
    Accepting,
    At(Word, Word),
    Not(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
}

const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const FACTOR: u8 = 6;

fn too_deep<T>(span: &Span) -> Read<T> {
    span.mistake(format!("this expression is nested deeper than the limit of {NESTING}"))
}

impl Term {
    /// Bounding the depth here keeps every later recursion off the end of the stack.
    fn new(span: Span, shape: Shape) -> Read<Self> {
        let depth = match &shape {
            Shape::Not(inner) => inner.depth + 1,
            Shape::Binary(_, left, right) => left.depth.max(right.depth) + 1,
            _ => 0,
        };
        if depth > NESTING { too_deep(&span) } else { Ok(Self { span, shape, depth }) }
    }

    fn join(self, operator: Operator, right: Self) -> Read<Self> {
        let span = Span { file: self.span.file, bytes: self.span.bytes.start..right.span.bytes.end };
        Self::new(span, Shape::Binary(operator, Box::new(self), Box::new(right)))
    }

    fn negated(self) -> Read<Self> {
        Self::new(self.span.clone(), Shape::Not(Box::new(self)))
    }

    /// The operands of its outer conjunctions.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::Binary(Operator::And, left, right) => [left.conjuncts(), right.conjuncts()].concat(),
            _ => vec![self],
        }
    }

    pub fn mentions(&self, test: &impl Fn(&Name) -> bool) -> bool {
        match &self.shape {
            Shape::Name(name) => test(name),
            Shape::Not(inner) => inner.mentions(test),
            Shape::Binary(_, left, right) => left.mentions(test) || right.mentions(test),
            _ => false,
        }
    }
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Read<Term> {
        self.term(0, 0)
    }

    pub fn sum(&mut self) -> Read<Term> {
        self.term(SUM, 0)
    }

    /// Comparisons between `&`, which may also stand first and last.
    pub fn conjunction(&mut self) -> Read<Vec<Term>> {
        self.eat("&");
        let mut terms = Vec::new();
        while self.fixed() != ";" {
            terms.push(self.term(COMPARISON, 0)?);
            if !self.eat("&") {
                break;
            }
        }
        Ok(terms)
    }

    fn infix(&self) -> Option<Operator> {
        let others = [
            Operator::Or,
            Operator::And,
            Operator::Differs,
            Operator::Add,
            Operator::Subtract,
            Operator::Multiply,
            Operator::Divide,
        ];
        Comparison::ALL
            .map(Operator::Compare)
            .into_iter()
            .chain(others)
            .find(|operator| operator.symbol() == self.fixed())
    }

    /// An expression whose operators bind at least as tightly as `level`.
    fn term(&mut self, level: u8, depth: usize) -> Read<Term> {
        if depth > NESTING {
            return too_deep(&self.span());
        }
        let mut left = self.factor(depth + 1)?;
        // Properties give `=>` the rank of `|`; models rank it lower.
        let implication = u8::from(self.language == Language::Property);
        loop {
            let juxtaposed = self.follows_a_number() && self.peek().kind == Kind::Name && level < FACTOR;
            left = match (self.infix(), self.fixed()) {
                _ if juxtaposed => left.join(Operator::Multiply, self.factor(depth + 1)?)?,
                (Some(operator), _) if operator.precedence() >= level => {
                    self.advance();
                    left.join(operator, self.term(operator.precedence() + 1, depth + 1)?)?
                }
                (_, "=>") if implication >= level => {
                    self.advance();
                    left.negated()?.join(Operator::Or, self.term(implication + 1, depth + 1)?)?
                }
                (_, "in" | "inside") if COMPARISON >= level => self.membership(left, depth + 1)?,
                _ => return Ok(left),
            };
        }
    }

    /// `value in [low, high]`.
    fn membership(&mut self, value: Term, depth: usize) -> Read<Term> {
        self.advance();
        self.expect("[")?;
        let low = self.term(SUM, depth)?;
        if !(self.eat("..") || self.eat(";")) {
            self.expect(",")?;
        }
        let high = self.term(SUM, depth)?;
        self.expect("]")?;
        // The value is copied, so a test inside it would double the size at every level.
        if matches!(value.shape, Shape::Binary(Operator::And, ..)) || value.depth > 8 {
            return value.span.mistake("expected a plain number or variable before the interval");
        }
        let at_most = Operator::Compare(Comparison::AtMost);
        low.join(at_most, value.clone())?.join(Operator::And, value.join(at_most, high)?)
    }

    fn factor(&mut self, depth: usize) -> Read<Term> {
        let span = self.span();
        let literal = |value| Term::new(span.clone(), Shape::Literal(value));
        let kind = self.peek().kind;
        match kind {
            Kind::Number if self.ahead(1).text.starts_with("b0") || self.ahead(1).text.starts_with("b1") => {
                span.unsupported("binary words")
            }
            Kind::Number => {
                literal(Value::Number(self.advance().text.parse().or_else(|message: String| span.mistake(message))?))
            }
            Kind::Name => self.named(),
            _ if self.eat("True") => literal(Value::Bool(true)),
            _ if self.eat("False") => literal(Value::Bool(false)),
            _ if self.eat("-") => {
                let operand = self.term(FACTOR, depth)?;
                literal(Value::Number(0.into()))?.join(Operator::Subtract, operand)
            }
            _ if self.eat("not") => {
                self.term(if self.language == Language::Model { FACTOR } else { COMPARISON }, depth)?.negated()
            }
            _ if self.eat("(") => {
                let inner = self.term(0, depth)?;
                self.expect(")").map(|()| inner)
            }
            _ if self.language == Language::Property && self.eat("accepting") => Term::new(span, Shape::Accepting),
            _ if self.eat("loc") => {
                self.expect("[")?;
                let automaton = self.word()?;
                self.expect("]")?;
                let differs = self.eat("<>");
                if !differs && !self.eat(":=") {
                    self.expect("=")?;
                }
                self.location_test(automaton, differs)
            }
            _ => self.expected("an expression"),
        }
    }

    fn named(&mut self) -> Read<Term> {
        let word = self.word()?;
        match self.fixed() {
            "(" => word.span.unsupported("functions"),
            "[" => word.span.unsupported("arrays"),
            "is" => {
                self.advance();
                let differs = self.eat("not");
                self.expect("in")?;
                self.location_test(word, differs)
            }
            _ => Term::new(word.span, Shape::Name(word.name)),
        }
    }

    fn location_test(&mut self, automaton: Word, differs: bool) -> Read<Term> {
        let test = Term::new(automaton.span.clone(), Shape::At(automaton, self.word()?))?;
        if differs { test.negated() } else { Ok(test) }
    }
}
