//! Constraints as IMITATOR prints them: `3*p > 7 + q & q >= 0 OR p = 1`.

use std::str::FromStr;

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, cut_err, delimited, opt, preceded, repeat, separated};
use winnow::error::{ContextError, ErrMode};
use winnow::token::{one_of, take_while};
use winnow::{ModalResult, Parser};

use super::{Atom, Comparison, Convex, Linear, Name, Rational, Union};
use crate::limits::{CONJUNCTS, DISJUNCTS};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    /// In bytes, from the start of the constraint.
    pub offset: usize,
    pub message: String,
}

impl FromStr for Union {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        let parts: Vec<Convex> = separated(1..=DISJUNCTS, convex, spaced("OR")).parse(text).map_err(|error| {
            let message = match text.get(error.offset()..).and_then(|rest| rest.chars().next()) {
                Some('O') if text.matches("OR").count() >= DISJUNCTS => {
                    format!("more disjuncts than the limit of {DISJUNCTS}")
                }
                Some('&' | '+' | '-') => format!("more terms than the limit of {CONJUNCTS}"),
                _ => "not a linear constraint".into(),
            };
            SyntaxError { offset: error.offset(), message }
        })?;
        Ok(parts.into_iter().filter(|part| !part.atoms().contains(&Atom::never())).collect())
    }
}

fn spaced<'a, T>(
    inner: impl Parser<&'a str, T, ErrMode<ContextError>>,
) -> impl Parser<&'a str, T, ErrMode<ContextError>> {
    delimited(multispace0, inner, multispace0)
}

fn convex(input: &mut &str) -> ModalResult<Convex> {
    separated(1..=CONJUNCTS, cut_err(atom), spaced('&'))
        .map(|atoms: Vec<Atom>| atoms.into_iter().collect())
        .parse_next(input)
}

fn atom(input: &mut &str) -> ModalResult<Atom> {
    let comparison = alt((
        "<=".value(Comparison::AtMost),
        ">=".value(Comparison::AtLeast),
        '<'.value(Comparison::Less),
        '>'.value(Comparison::Greater),
        '='.value(Comparison::Equal),
    ));
    alt((
        (linear, comparison, linear).map(|(left, comparison, right)| Atom::new(left, comparison, right)),
        spaced("True").map(|_| Atom::new(0, Comparison::Equal, 0)),
        spaced("False").map(|_| Atom::never()),
    ))
    .parse_next(input)
}

fn linear(input: &mut &str) -> ModalResult<Linear> {
    let first = term.parse_next(input)?;
    let rest: Vec<(char, Linear)> = repeat(0..CONJUNCTS, (one_of(['+', '-']), cut_err(term))).parse_next(input)?;
    Ok(rest.iter().fold(first, |sum, (sign, term)| if *sign == '+' { sum.plus(term) } else { sum.minus(term) }))
}

fn term(input: &mut &str) -> ModalResult<Linear> {
    let negative = spaced(opt('-')).parse_next(input)?.is_some();
    let scaled =
        (number, opt(preceded(spaced('*'), name))).map(|(factor, name)| name.unwrap_or(1.into()).times(&factor));
    let term = spaced(alt((scaled, name))).parse_next(input)?;
    Ok(if negative { term.negated() } else { term })
}

fn number(input: &mut &str) -> ModalResult<Rational> {
    (digit1, opt((one_of(['/', '.']), digit1))).take().verify_map(|digits: &str| digits.parse().ok()).parse_next(input)
}

fn name(input: &mut &str) -> ModalResult<Linear> {
    let word =
        (one_of(|c: char| c.is_ascii_alphabetic()), take_while(0.., |c: char| c.is_ascii_alphanumeric() || c == '_'));
    word.take()
        .verify(|word: &str| !matches!(word, "True" | "False" | "OR"))
        .map(|word: &str| Linear::from(&Name::from(word)))
        .parse_next(input)
}
