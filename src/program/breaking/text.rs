//! Syntax errors.

use std::collections::BTreeMap;

use super::any;
use crate::generate::Dice;
use crate::language::Texts;

/// The text with one sign doubled or dropped, or a stray one added.
pub fn garbled(texts: &Texts, dice: &mut Dice) -> Option<Texts> {
    let mut texts = texts.clone();
    let text = texts.property.as_mut().filter(|_| dice.one_in(4)).unwrap_or(&mut texts.model);
    let signs = ["&", ",", ";", "(", ")", "{", "}", ":", "[", "=", " end"];
    // Each sign of each kind of line is as likely as any other, however often it occurs.
    let (mut places, mut start) = (BTreeMap::<(&str, &str), Vec<usize>>::new(), 0);
    for line in text.split_inclusive('\n') {
        let keyword = line.split_whitespace().next().filter(|word| word.chars().all(char::is_alphabetic)).unwrap_or("");
        for sign in signs {
            // The first of a line is where a list or a block opens.
            let found = line.match_indices(sign).map(|(at, _)| start + at);
            found.clone().take(1).chain(found).for_each(|at| places.entry((keyword, sign)).or_default().push(at));
        }
        start += line.len();
    }
    let ((_, sign), places) = any(places, dice)?;
    let (sign, at) = (sign.to_owned(), any(places, dice)?);
    let replacement = match dice.below(8) {
        0 => format!("{sign}\n$"),
        1 => format!("{sign} (*"),
        2 | 3 => format!("{sign} ,"),
        4 | 5 => " ".into(),
        _ => format!("{sign} {sign}"),
    };
    text.replace_range(at..at + sign.len(), &replacement);
    Some(texts)
}
