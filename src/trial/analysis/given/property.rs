//! The text of a property that is more than a plain question: the oracle that it calls for, and the question beneath it.

use super::super::cartography::{Cartography, Method};
use super::super::pattern::Pattern;
use crate::constraint::{Point, Rational};

pub enum Oracle {
    Examples,
    NonZeno,
    Pattern(Pattern),
    Cartography(Cartography),
    /// `PRP`, with the text of its reference valuation.
    Preservation(String),
}

const CARTOGRAPHIES: [(&str, Method); 4] = [
    ("BCcover", Method::Cover),
    ("BCshuffle", Method::Shuffle),
    ("BCrandom", Method::Random),
    ("BCrandomseq", Method::RandomThenCover),
];

/// `None` for a plain question, and for one that no oracle knows.
pub fn split(text: &str) -> Option<(Oracle, String)> {
    let text = uncommented(text);
    let start = text.find('#')?;
    let (mode, formula) = text[start..].split_once(char::is_whitespace)?;
    if mode.starts_with("#exemplif") {
        // Everything keeps its place, so that an error can point into the file.
        let (before, after) = (&text[..start], &text[start + mode.len()..]);
        return Some((Oracle::Examples, format!("{before}{:1$}{after}", "#synth", mode.len())));
    }
    let formula = formula.trim().trim_end_matches(';').trim_end();
    if formula == "NZCycle" {
        return Some((Oracle::NonZeno, format!("{mode} Valid")));
    }
    let (keyword, arguments) = formula.strip_suffix(')')?.split_once('(')?;
    let (oracle, plain) = match keyword.trim_end() {
        "pattern" => {
            let (pattern, deadline) = Pattern::read(arguments)?;
            (Oracle::Pattern(pattern), format!("EF_[0, {deadline}](True)"))
        }
        "PRP" => {
            first_argument(arguments).map(|(goal, at)| (Oracle::Preservation(at.into()), format!("EF({goal})")))?
        }
        "PRPC" => {
            let (goal, domain) = first_argument(arguments)?;
            (Oracle::Cartography(cartography(Method::Reachability, domain)?), format!("EF({goal})"))
        }
        keyword => {
            let (_, method) = CARTOGRAPHIES.into_iter().find(|(name, _)| *name == keyword)?;
            (Oracle::Cartography(cartography(method, arguments)?), "Valid".into())
        }
    };
    Some((oracle, format!("{}{mode} {plain}", "\n".repeat(text[..start].matches('\n').count()))))
}

/// And the others.
fn first_argument(arguments: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let (comma, _) = arguments.char_indices().find(|&(_, sign)| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        sign == ',' && depth == 0
    })?;
    Some((&arguments[..comma], &arguments[comma + 1..]))
}

/// From a text such as `p = 0..4 & q = 1, step = 1/2`. The `&` may be left out.
fn cartography(method: Method, domain: &str) -> Option<Cartography> {
    let spaced = domain.replace('=', " = ").replace("..", " .. ").replace(['&', ',', ';'], " ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut read = Cartography { method, low: Point::default(), high: Point::default(), step: Rational::ONE };
    let mut rest = words.as_slice();
    while !rest.is_empty() {
        let (name, low, high);
        (name, low, high, rest) = match rest {
            [name, "=", low, "..", high, later @ ..] => (*name, low, high, later),
            [name, "=", value, later @ ..] => (*name, value, value, later),
            // How many points a random cartography tries.
            [tries, later @ ..] if tries.parse::<u32>().is_ok() => {
                rest = later;
                continue;
            }
            _ => return None,
        };
        if name == "step" {
            read.step = low.parse().ok()?;
        } else if read.low.get(&name.into()).is_some() {
            return None;
        } else {
            read.low = read.low.with(&name.into(), low.parse().ok()?);
            read.high = read.high.with(&name.into(), high.parse().ok()?);
        }
    }
    Some(read)
}

/// With blanks in the place of comments, which nest.
fn uncommented(text: &str) -> String {
    let (mut kept, mut depth, mut letters) = (String::new(), 0usize, text.chars().peekable());
    while let Some(letter) = letters.next() {
        let opens = letter == '(' && letters.next_if_eq(&'*').is_some();
        let closes = letter == '*' && depth > 0 && letters.next_if_eq(&')').is_some();
        if opens || closes {
            depth = if opens { depth + 1 } else { depth - 1 };
            kept.push_str("  ");
        } else {
            kept.push(if depth == 0 || letter == '\n' { letter } else { ' ' });
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_property_has_its_plain_question() {
        for (text, plain) in [
            ("(* #synth (* no *) AF *) #synth NZCycle;", "#synth Valid"),
            ("#witness pattern(a within p + 1)", "#witness EF_[0, p + 1](True)"),
            ("#synth BCrandomseq(p = 0..3, 5, step = 1/2)", "#synth Valid"),
            ("#synth PRP(mod(i, 2) = 0, p = 1/2)", "#synth EF(mod(i, 2) = 0)"),
            ("\nproperty := #exemplify EF(accepting);", "\nproperty := #synth     EF(accepting);"),
        ] {
            assert_eq!(split(text).unwrap().1, plain);
        }
        for other in ["#synth EF(accepting)", "#synth BCcover(p = 0..1 & p = 2)", "#synth pattern(", ""] {
            assert!(split(other).is_none(), "{other}");
        }
    }
}
