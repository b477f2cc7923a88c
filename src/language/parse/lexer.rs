//! From text to tokens.

use std::collections::BTreeSet;

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, delimited, opt};
use winnow::token::{one_of, take_till, take_while};
use winnow::{Parser, Result};

use crate::language::{Read, Rule, Span, Spelling};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Model,
    Property,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A keyword or an operator.
    Fixed,
    Number,
    /// A binary word.
    Bits,
    Quoted,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

const MODEL_KEYWORDS: &str = "accepting action actions array automaton begin binary bool clock constant continuous controllable \
    discrete do done downto else end False flow fn for forall from function goto if in init instantiate int inside invariant is \
    list loc not parameter queue rat rational return stack stop sync synclabs synt_var template then to True uncontrollable \
    urgent var void wait when while";
const PROPERTY_KEYWORDS: &str = "A E R R_ U U_ W W_ accepting exists False forall in inf infinity is list loc not projectresult property queue stack True";
/// Longer ones first.
const OPERATORS: [&str; 28] = [
    "<=", ">=", "<>", ":=", "<-", "&&", "||", "=>", "..", "<", "=", ">", "&", "|", "+", "-", "*", "/", "(", ")", "{",
    "}", "[", "]", "'", ":", ",", ";",
];

/// The tokens of a file, then one of kind `End`.
pub fn tokens<'a>(
    text: &'a str,
    file: usize,
    language: Language,
    spellings: &mut BTreeSet<Spelling>,
) -> Read<Vec<Token<'a>>> {
    let keywords: Vec<&str> =
        if language == Language::Model { MODEL_KEYWORDS } else { PROPERTY_KEYWORDS }.split(' ').collect();
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let here = |length| Span { file, start, end: start + length };
        if rest.starts_with("(*") {
            let Some(after) = after_comment(rest) else {
                return here(2).breaks(Rule::Syntax, "this comment is never closed");
            };
            spellings.insert(Spelling::Comments);
            rest = after.trim_start();
            continue;
        }
        let Ok((kind, word)) = token(&mut rest) else { return here(1).breaks(Rule::Syntax, "unexpected character") };
        spellings.extend(match word {
            "&&" | "||" => Some(Spelling::DoubledSigns),
            "<-" => Some(Spelling::Arrow),
            "and" | "or" if language == Language::Property => Some(Spelling::Connectives),
            _ => None,
        });
        let (kind, word) = match (kind, word) {
            (Kind::Fixed, "&&") => (kind, "&"),
            (Kind::Fixed, "||") => (kind, "|"),
            (Kind::Fixed, "<-") => (kind, ":="),
            (Kind::Name, "and") if language == Language::Property => (Kind::Fixed, "&"),
            (Kind::Name, "or") if language == Language::Property => (Kind::Fixed, "|"),
            (Kind::Name, _) if word.starts_with('#') || keywords.contains(&word) => (Kind::Fixed, word),
            other => other,
        };
        tokens.push(Token { kind, text: word, span: here(text.len() - rest.len() - start) });
        rest = rest.trim_start();
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, text: "", span: Span { file, start: end, end } });
    Ok(tokens)
}

fn operator(text: &str) -> Option<&'static str> {
    let first = text.as_bytes().first();
    OPERATORS.into_iter().find(|operator| operator.as_bytes().first() == first && text.starts_with(operator))
}

fn token<'a>(input: &mut &'a str) -> Result<(Kind, &'a str)> {
    if let Some(operator) = input.starts_with(|c: char| c.is_ascii_punctuation()).then(|| operator(input)).flatten() {
        *input = &input[operator.len()..];
        return Ok((Kind::Fixed, operator));
    }
    let word = (
        opt('#'),
        one_of(|c: char| c.is_ascii_alphabetic()),
        take_while(0.., |c: char| c.is_ascii_alphanumeric() || c == '_'),
    );
    alt((
        word.take().map(|word| (Kind::Name, word)),
        ("0b", take_while(1.., ['0', '1'])).take().map(|bits| (Kind::Bits, bits)),
        alt(((digit0, '.', digit1).take(), digit1)).map(|digits| (Kind::Number, digits)),
        delimited('"', take_till(0.., ['"', '\n']), '"').map(|path| (Kind::Quoted, path)),
    ))
    .parse_next(input)
}

/// What follows the comment at the start of `text`. Comments nest.
fn after_comment(text: &str) -> Option<&str> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return text.get(at + 2..),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}
