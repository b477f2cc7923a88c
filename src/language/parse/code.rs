//! The grammar of types, statements and functions.

use super::cursor::Cursor;
use super::lexer;
use super::term::too_deep;
use crate::language::{Collection, Function, Kind, Read, Rule, Spelling, Statement, Type, Word};

/// Of blocks, and of collections in a type.
const DEEPEST: usize = 32;
/// The manual's limit for a binary word. It also bounds the scalars in an array.
const LARGEST: usize = 1 << 16;

impl Cursor<'_> {
    pub fn kind(&mut self) -> Read<Kind> {
        let kind = match self.fixed() {
            "clock" => Kind::Clock,
            "parameter" => Kind::Parameter,
            "constant" => Kind::Constant,
            "action" => Kind::Action,
            _ => return self.discrete_type().map(Kind::Discrete),
        };
        self.advance();
        Ok(kind)
    }

    fn discrete_type(&mut self) -> Read<Type> {
        let start = self.span();
        let mut kind = match () {
            () if self.eat("int") => Type::Int,
            () if self.eat("bool") => Type::Bool,
            () if self.eat("void") => Type::Void,
            () if self.eat("binary") => Type::Word(self.length()?),
            () if self.eat("rational") || self.eat_as("rat", Spelling::Rat) => Type::Rational,
            () if self.eat_as("discrete", Spelling::Discrete) => Type::Rational,
            () => return self.expected_keyword(&["clock", "parameter", "constant", "int", "bool", "rational"]),
        };
        for _ in 0..DEEPEST {
            if kind.weight() > LARGEST {
                break;
            }
            let collection = match () {
                () if self.eat("array") => Collection::Array(self.length()?),
                () if self.eat("list") => Collection::List,
                () if self.eat("stack") => Collection::Stack,
                () if self.eat("queue") => Collection::Queue,
                () => return Ok(kind),
            };
            kind = Type::many(collection, kind);
        }
        self.since(start).mistake(format!("this type is larger than the limit of {LARGEST} values or {DEEPEST} levels"))
    }

    fn length(&mut self) -> Read<usize> {
        self.expect("(")?;
        let Ok(length) = self.peek().text.parse() else { return self.expected("a length") };
        self.advance();
        self.expect(")").map(|()| length)
    }

    fn typed_word(&mut self) -> Read<(Word, Type)> {
        let word = self.word()?;
        self.expect(":")?;
        Ok((word, self.discrete_type()?))
    }

    /// What follows `function`.
    pub fn function(&mut self) -> Read<Function> {
        let word = self.word()?;
        self.expect("(")?;
        let arguments = self.list(")", Self::typed_word)?;
        self.expect(":")?;
        let returns = self.discrete_type()?;
        self.expect("begin")?;
        let body = self.block(0)?;
        let result = self.eat("return").then(|| self.expression()).transpose()?;
        if result.is_some() {
            self.eat_as(";", Spelling::TrailingSeparators);
        }
        self.expect("end").map(|()| Function { word, arguments, returns, body, result })
    }

    fn ends_block(&self) -> bool {
        matches!(self.fixed(), "}" | ")" | "end" | "else" | "done" | "return") || self.peek().kind == lexer::Kind::End
    }

    pub fn block(&mut self, depth: usize) -> Read<Vec<Statement>> {
        if depth > DEEPEST {
            return too_deep(self.span());
        }
        let mut block = Vec::new();
        while !self.ends_block() {
            if let Some(control) = self.control(depth + 1)? {
                block.push(control);
                continue;
            }
            block.push(self.instruction()?);
            if !(self.eat(";") || self.eat_as(",", Spelling::Commas)) {
                break;
            }
            self.note(Spelling::TrailingSeparators, self.ends_block() && self.fixed() != "return");
        }
        Ok(block)
    }

    fn instruction(&mut self) -> Read<Statement> {
        if self.eat("var") {
            let (word, kind) = self.typed_word()?;
            self.expect("=")?;
            return Ok(Statement::Local { word, kind, value: self.expression()? });
        }
        let place = self.expression()?;
        // Old models write `x' = 0`.
        if self.eat("'") {
            self.expect("=")?;
        } else if !self.eat(":=") {
            return Ok(Statement::Evaluate(place));
        }
        if place.root().is_none() {
            return place.span.breaks(Rule::Syntax, "expected a variable");
        }
        Ok(Statement::Assign { place, value: self.expression()? })
    }

    fn control(&mut self, depth: usize) -> Read<Option<Statement>> {
        Ok(Some(if self.eat("for") {
            let word = self.word()?;
            self.expect("from")?;
            let from = self.sum()?;
            let down = self.eat("downto");
            if !down {
                self.expect("to")?;
            }
            Statement::For { word, from, to: self.sum()?, down, body: self.loop_body(depth)? }
        } else if self.eat("while") {
            Statement::While { condition: self.expression()?, body: self.loop_body(depth)? }
        } else if self.eat("if") {
            let condition = self.expression()?;
            self.expect("then")?;
            let then = self.branch(depth)?;
            let otherwise = if self.eat("else") { self.branch(depth)? } else { Vec::new() };
            self.expect("end").map(|()| Statement::If { condition, then, otherwise })?
        } else {
            return Ok(None);
        }))
    }

    fn loop_body(&mut self, depth: usize) -> Read<Vec<Statement>> {
        self.expect("do")?;
        let body = self.block(depth)?;
        self.expect("done").map(|()| body)
    }

    fn branch(&mut self, depth: usize) -> Read<Vec<Statement>> {
        let bracketed = self.eat_as("(", Spelling::BracketedBranches);
        let block = self.block(depth)?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(block)
    }
}
