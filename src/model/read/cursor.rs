//! A position in the tokens of one file.

use super::lexer::{self, Kind, Language, Token};
use super::{Read, Span};
use crate::constraint::Name;
use crate::text::nearest;

/// A name where it was written.
#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    pub language: Language,
}

/// The construct that a keyword introduces, if it is one that we refuse.
fn unmodelled(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "array" | "[" => "arrays",
        "list" => "lists",
        "stack" => "stacks",
        "queue" => "queues",
        "binary" => "binary words",
        "fn" | "function" | "void" => "functions",
        "template" | "instantiate" | "synt_var" => "templates",
        "forall" | "exists" => "quantifiers (`forall`, `exists`)",
        "if" => "conditional updates",
        "for" | "while" => "loops in updates",
        "var" => "local variables",
        _ => return None,
    })
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: usize, language: Language) -> Read<Self> {
        Ok(Self { tokens: lexer::tokens(text, file, language)?, at: 0, language })
    }

    /// The token that many places on, or the end.
    pub fn ahead(&self, places: usize) -> &Token<'a> {
        &self.tokens[(self.at + places).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &Token<'a> {
        self.ahead(0)
    }

    pub fn follows_a_number(&self) -> bool {
        self.at.checked_sub(1).and_then(|last| self.tokens.get(last)).is_some_and(|token| token.kind == Kind::Number)
    }

    pub fn span(&self) -> Span {
        self.peek().span.clone()
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.at += 1;
        token
    }

    /// The next keyword or operator; empty before anything else.
    pub fn fixed(&self) -> &'a str {
        if self.peek().kind == Kind::Fixed { self.peek().text } else { "" }
    }

    pub fn eat(&mut self, fixed: &str) -> bool {
        let found = self.fixed() == fixed;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, fixed: &str) -> Read<()> {
        if self.eat(fixed) { Ok(()) } else { self.expected(&format!("`{fixed}`")) }
    }

    pub fn word(&mut self) -> Read<Word> {
        if self.peek().kind != Kind::Name {
            return self.expected("a name");
        }
        let token = self.advance();
        Ok(Word { name: token.text.into(), span: token.span })
    }

    /// Names between commas. There may be none, and a comma after the last.
    pub fn words(&mut self) -> Read<Vec<Word>> {
        let mut words = Vec::new();
        while self.peek().kind == Kind::Name {
            words.push(self.word()?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(words)
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        let token = self.peek();
        if let Some(construct) = unmodelled(self.fixed()) {
            return token.span.unsupported(construct);
        }
        let found = if token.kind == Kind::End { "the end of the file".into() } else { format!("`{}`", token.text) };
        token.span.mistake(format!("expected {what}, found {found}"))
    }

    /// Like [`Self::expected`], and suggests the keyword that a name resembles.
    pub fn expected_keyword<T>(&self, keywords: &[&str]) -> Read<T> {
        let token = self.peek();
        match nearest(token.text, keywords.iter().copied()) {
            Some(near) if token.kind == Kind::Name => {
                token.span.mistake(format!("unexpected `{}`; did you mean `{near}`?", token.text))
            }
            _ => self.expected(&format!("one of `{}`", keywords.join("`, `"))),
        }
    }
}
