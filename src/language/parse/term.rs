//! The grammar of expressions.

use super::cursor::Cursor;
use super::lexer::{Kind, Language};
use crate::constraint::{Comparison, Name};
use crate::language::{Collection, Head, Operator, Quantifier, Read, Span, Spelling, Term};
use crate::limits::NESTING;

pub fn too_deep<T>(span: Span) -> Read<T> {
    span.mistake(format!("this expression is nested deeper than the limit of {NESTING}"))
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Read<Term> {
        self.term(0, 0)
    }

    pub fn sum(&mut self) -> Read<Term> {
        self.term(Operator::SUM, 0)
    }

    /// Comparisons between `&`, which may also stand first, and last before a `;`.
    pub fn conjunction(&mut self) -> Read<Vec<Term>> {
        self.eat_as("&", Spelling::LeadingSeparators);
        let mut terms = Vec::new();
        while self.fixed() != ";" {
            terms.push(self.term(Operator::COMPARISON, 0)?);
            if !self.eat("&") {
                break;
            }
            self.note(Spelling::TrailingSeparators, self.fixed() == ";");
        }
        Ok(terms)
    }

    /// A name, or an element of an array.
    pub fn place(&mut self, depth: usize) -> Read<Term> {
        let name = Term::from(&self.word()?);
        self.indices(name, depth)
    }

    /// What follows `forall` or `exists`, up to the body.
    pub fn range(&mut self, depth: usize) -> Read<(Name, Term, Term)> {
        let index = self.word()?.name;
        self.expect("in")?;
        let (from, to) = self.bounds(depth)?;
        self.expect(":").map(|()| (index, from, to))
    }

    /// Bounding the depth here keeps every later recursion off the end of the stack.
    fn finish(&self, start: Span, head: Head, parts: Vec<Term>) -> Read<Term> {
        let term = Term::new(head, parts).at(self.since(start));
        if term.depth > NESTING { too_deep(term.span) } else { Ok(term) }
    }

    fn infix(&self) -> Option<Operator> {
        use Operator::{Add, And, Differs, Divide, Implies, Multiply, Or, Subtract};
        if self.follows_a_number() && self.peek().kind == Kind::Name {
            return Some(Operator::Beside);
        }
        let others = [Implies, Or, And, Differs, Add, Subtract, Multiply, Divide];
        Comparison::ALL.map(Operator::Compare).into_iter().chain(others).find(|it| it.symbol() == self.fixed())
    }

    /// An expression whose operators bind at least as tightly as `level`.
    fn term(&mut self, level: u8, depth: usize) -> Read<Term> {
        if depth > NESTING {
            return too_deep(self.span());
        }
        let mut left = self.factor(depth + 1)?;
        // Properties give `=>` the rank of `|`; models rank it lower.
        let lowest = u8::from(self.language == Language::Property);
        loop {
            left = match self.infix().map(|operator| (operator, operator.precedence().max(lowest))) {
                Some((operator, rank)) if rank >= level => {
                    if operator != Operator::Beside {
                        self.advance();
                    }
                    let right = self.term(rank + 1, depth + 1)?;
                    self.finish(left.span, Head::Binary(operator), vec![left, right])?
                }
                None if Operator::COMPARISON >= level && (self.eat("in") || self.eat("inside")) => {
                    let (low, high) = self.bounds(depth + 1)?;
                    self.finish(left.span, Head::Within, vec![left, low, high])?
                }
                _ => return Ok(left),
            };
        }
    }

    fn bounds(&mut self, depth: usize) -> Read<(Term, Term)> {
        self.expect("[")?;
        let low = self.term(Operator::SUM, depth)?;
        if !(self.eat_as("..", Spelling::OtherInterval) || self.eat_as(";", Spelling::OtherInterval)) {
            self.expect(",")?;
        }
        let high = self.term(Operator::SUM, depth)?;
        self.expect("]").map(|()| (low, high))
    }

    fn indices(&mut self, mut term: Term, depth: usize) -> Read<Term> {
        while self.eat("[") {
            let index = self.term(0, depth)?;
            self.expect("]")?;
            term = self.finish(term.span, Head::Index, vec![term, index])?;
        }
        Ok(term)
    }

    fn factor(&mut self, depth: usize) -> Read<Term> {
        let start = self.span();
        let (head, parts) = self.primary(depth)?;
        let primary = self.finish(start, head, parts)?;
        let term = self.indices(primary, depth)?;
        if !self.eat_as("is", Spelling::IsIn) {
            return Ok(term);
        }
        let differs = self.eat("not");
        self.expect("in")?;
        let location = self.word()?;
        self.finish(start, Head::At { location, differs }, vec![term])
    }

    fn primary(&mut self, depth: usize) -> Read<(Head, Vec<Term>)> {
        let in_model = self.language == Language::Model;
        if !matches!(self.fixed(), "-" | "not" | "(" | "[" | "list" | "loc" | "forall" | "exists") {
            let head = self.leaf()?;
            return match head {
                Head::Name(name) if self.eat("(") => Ok((Head::Call(name), self.list(")", |it| it.term(0, depth))?)),
                _ => Ok((head, Vec::new())),
            };
        }
        Ok(match self.advance().text {
            "-" => (Head::Negative, vec![self.term(Operator::FACTOR, depth)?]),
            "not" if in_model || self.fixed() == "(" => {
                let operand = self.term(if in_model { Operator::FACTOR } else { Operator::COMPARISON }, depth)?;
                (Head::Not, if operand.head == Head::Bracket { operand.parts } else { vec![operand] })
            }
            "not" => (Head::Not, vec![self.term(Operator::COMPARISON, depth)?]),
            "(" => {
                let inner = self.term(0, depth)?;
                self.expect(")").map(|()| (Head::Bracket, vec![inner]))?
            }
            "[" => {
                let elements = self.list("]", |it| it.term(0, depth))?;
                (Head::Sequence(Collection::Array(elements.len())), elements)
            }
            "list" => {
                ["(", "["].into_iter().try_for_each(|fixed| self.expect(fixed))?;
                let elements = self.list("]", |it| it.term(0, depth))?;
                self.expect(")").map(|()| (Head::Sequence(Collection::List), elements))?
            }
            "loc" => {
                self.expect("[")?;
                let automaton = self.place(depth)?;
                self.expect("]")?;
                let differs = self.eat("<>");
                if !differs && !self.eat(":=") {
                    self.expect("=")?;
                }
                (Head::At { location: self.word()?, differs }, vec![automaton])
            }
            keyword => {
                let quantifier = if keyword == "forall" { Quantifier::Forall } else { Quantifier::Exists };
                let (index, from, to) = self.range(depth)?;
                (Head::Quantified(quantifier, index), vec![from, to, self.term(Operator::COMPARISON, depth)?])
            }
        })
    }

    fn leaf(&mut self) -> Read<Head> {
        let (kind, text, span) = (self.peek().kind, self.peek().text, self.span());
        let head = match (kind, text) {
            (Kind::Number, _) => {
                let number = text.parse().or_else(|message: String| span.mistake(message))?;
                if text.contains('.') { Head::Decimal(number) } else { Head::Whole(number) }
            }
            (Kind::Bits, _) => Head::Bits(text.bytes().skip(2).map(|bit| bit == b'1').collect()),
            (Kind::Name, _) => Head::Name(text.into()),
            (Kind::Fixed, "True" | "False") => Head::Bool(text == "True"),
            (Kind::Fixed, "accepting") if self.language == Language::Property => Head::Accepting,
            (Kind::Fixed, "stack") => Head::Sequence(Collection::Stack),
            (Kind::Fixed, "queue") => Head::Sequence(Collection::Queue),
            _ => return self.expected("an expression"),
        };
        self.advance();
        if matches!(head, Head::Sequence(_)) {
            ["(", ")"].into_iter().try_for_each(|fixed| self.expect(fixed))?;
        }
        Ok(head)
    }
}
