//! A position in the tokens of one file.

use std::collections::BTreeSet;

use super::lexer::{self, Kind, Language, Token};
use crate::language::{Read, Rule, Span, Spelling, Word};
use crate::text::nearest;

pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    pub language: Language,
    /// Those met so far.
    pub spellings: BTreeSet<Spelling>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: usize, language: Language) -> Read<Self> {
        let mut spellings = BTreeSet::new();
        Ok(Self { tokens: lexer::tokens(text, file, language, &mut spellings)?, at: 0, language, spellings })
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
        self.peek().span
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        self.at.checked_sub(1).and_then(|last| self.tokens.get(last)).map_or(start, |token| start.to(token.span))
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

    /// Notes the spelling if it is `met`, and passes that on.
    pub fn note(&mut self, spelling: Spelling, met: bool) -> bool {
        self.spellings.extend(met.then_some(spelling));
        met
    }

    /// Like [`Self::eat`], for a token that is one of the other spellings.
    pub fn eat_as(&mut self, fixed: &str, spelling: Spelling) -> bool {
        let found = self.eat(fixed);
        self.note(spelling, found)
    }

    /// Items between commas, up to and with `close`. There may be none, and a comma after the last.
    pub fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while self.fixed() != close {
            items.push(item(self)?);
            if !self.eat(",") {
                break;
            }
            self.note(Spelling::TrailingSeparators, self.fixed() == close);
        }
        self.expect(close).map(|()| items)
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        let token = self.peek();
        let found = if token.kind == Kind::End { "the end of the file".into() } else { format!("`{}`", token.text) };
        token.span.breaks(Rule::Syntax, format!("expected {what}, found {found}"))
    }

    /// Like [`Self::expected`], and suggests the keyword that a name resembles.
    pub fn expected_keyword<T>(&self, keywords: &[&str]) -> Read<T> {
        let token = self.peek();
        match nearest(token.text, keywords.iter().copied()) {
            Some(near) if token.kind == Kind::Name => {
                token.span.breaks(Rule::Syntax, format!("unexpected `{}`; did you mean `{near}`?", token.text))
            }
            _ => self.expected(&format!("one of `{}`", keywords.join("`, `"))),
        }
    }
}
