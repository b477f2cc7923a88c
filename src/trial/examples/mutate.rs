//! Small changes to a text. They go by its tokens alone, so they work on syntax that imigate cannot read.

use std::ops::Range;

use crate::generate::Dice;
use crate::trial::written::Tokens;

/// The bytes to replace, and what takes their place.
type Edit = (Range<usize>, String);
type Mutator = fn(&Tokens<'_>, &mut Dice) -> Option<Edit>;

/// Those that are listed twice are drawn twice as often.
const MUTATORS: [Mutator; 9] = [number, number, operator, operator, name, drop_item, drop_item, copy_item, swap_items];
/// A word of one row may stand where another does.
const ALIKE: [&[&str]; 5] =
    [&["<", "<=", "=", ">=", ">"], &["+", "-", "*"], &["&&", "||"], &["True", "False"], &["urgent", "accepting"]];
const SEPARATORS: [&str; 6] = [";", ",", "&", "&&", "|", "||"];
/// Words after which a list starts, and words before which one ends, where it has no brackets.
const OPENERS: [&str; 4] = ["when", "invariant", ":", "="];
const CLOSERS: [&str; 8] = ["when", "sync", "do", "goto", "loc", "end", "stop", "flow"];
/// The tokens that are searched for the end of one item.
const LONGEST_ITEM: usize = 200;

/// `None` if the change that was drawn finds no place in the text.
pub fn mutated(text: &str, dice: &mut Dice) -> Option<String> {
    let (bytes, new) = dice.pick(&MUTATORS)?(&Tokens::new(text), dice)?;
    let changed = [text.get(..bytes.start)?, &new, text.get(bytes.end..)?].concat();
    (changed != text).then_some(changed)
}

fn any(tokens: &Tokens<'_>, dice: &mut Dice, fits: impl Fn(usize) -> bool) -> Option<usize> {
    dice.pick(&(0..tokens.count()).filter(|&at| fits(at)).collect::<Vec<_>>()).copied()
}

fn text<'t>(tokens: &Tokens<'t>, positions: Range<usize>) -> &'t str {
    &tokens.text[tokens.bytes(positions)]
}

/// A constant becomes a corner, a neighbour, or another constant of the text, so that bounds meet and cross.
fn number(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let value = |at: usize| tokens.word(at).parse::<u32>().ok().map(i64::from);
    let (at, other) = (any(tokens, dice, |at| value(at).is_some())?, any(tokens, dice, |at| value(at).is_some())?);
    let (own, other) = (value(at)?, value(other)?);
    let new = *dice.pick(&[0, 0, 1, 2, -1, own - 1, own + 1, own * 2, own * 10 + 7, other, other + 1])?;
    Some((tokens.bytes(at..at + 1), new.to_string()))
}

fn operator(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let row = |at: usize| ALIKE.into_iter().find(|row| row.contains(&tokens.word(at)));
    let at = any(tokens, dice, |at| row(at).is_some())?;
    // With spaces, so that no `(*` or `<-` comes of it.
    Some((tokens.bytes(at..at + 1), format!(" {} ", dice.pick(row(at)?)?)))
}

/// A word becomes another that stands beside the same token somewhere, and so is likely of its kind.
fn name(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let is_name = |at: usize| {
        let word = tokens.word(at);
        at > 0 && word.starts_with(char::is_alphanumeric) && !OPENERS.contains(&word) && !CLOSERS.contains(&word)
    };
    let at = any(tokens, dice, is_name)?;
    let alike = |other: usize| {
        let neighbours = |at: usize| [tokens.word(at - 1), tokens.word(at + 1)];
        is_name(other)
            && tokens.word(other) != tokens.word(at)
            && neighbours(other).into_iter().zip(neighbours(at)).any(|(theirs, own)| theirs == own)
    };
    Some((tokens.bytes(at..at + 1), tokens.word(any(tokens, dice, alike)?).into()))
}

/// An edge, a conjunct, an update or an item of any other list.
struct Item {
    positions: Range<usize>,
    /// What stands between it and a copy of it.
    separator: String,
}

fn item(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Item> {
    let separates = |at: usize| SEPARATORS.contains(&tokens.word(at));
    let before = any(tokens, dice, |at| separates(at) || tokens.nesting(at) > 0 || OPENERS.contains(&tokens.word(at)))?;
    if tokens.word(before) == "when" && dice.coin() {
        let end = tokens.next(before, &[";"]);
        return (tokens.word(end) == ";").then(|| Item { positions: before..end + 1, separator: "\n".into() });
    }
    let end = tokens.next(before + 1, &[&SEPARATORS[..], &CLOSERS].concat());
    let usual = match tokens.word(before) {
        "when" | "invariant" => "&&",
        "{" => ";",
        _ => ",",
    };
    let separator = [before, end].into_iter().find(|&at| separates(at)).map_or(usual, |at| tokens.word(at));
    let item = Item { positions: before + 1..end, separator: format!(" {separator} ") };
    (1..LONGEST_ITEM).contains(&item.positions.len()).then_some(item)
}

/// With the separator after it, or else the one before it.
fn drop_item(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let Item { positions: Range { start, end }, separator } = item(tokens, dice)?;
    let separates = |at: usize| tokens.word(at) == separator.trim();
    Some(match start.checked_sub(1) {
        _ if tokens.word(start) == "when" => (tokens.bytes(start..end), String::new()),
        _ if separates(end) => (tokens.bytes(start..end + 1), String::new()),
        Some(before) if separates(before) => (tokens.bytes(before..end), String::new()),
        _ => (tokens.bytes(start..end), if separator.trim() == "&&" { "True" } else { "" }.into()),
    })
}

fn copy_item(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let Item { positions, separator } = item(tokens, dice)?;
    let own = text(tokens, positions.clone());
    Some((tokens.bytes(positions), [own, &separator, own].concat()))
}

fn swap_items(tokens: &Tokens<'_>, dice: &mut Dice) -> Option<Edit> {
    let Item { positions: first, separator } = item(tokens, dice)?;
    let second = first.end + 1..tokens.next(first.end + 1, &[&SEPARATORS[..], &CLOSERS].concat());
    let swapped = [text(tokens, second.clone()), &separator, text(tokens, first.clone())].concat();
    (tokens.word(first.end) == separator.trim() && !second.is_empty())
        .then(|| (tokens.bytes(first.start..second.end), swapped))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::generate::{ModelIndex, Seed};

    fn words(text: &str) -> String {
        Tokens::new(text).words().collect::<Vec<_>>().join(" ")
    }

    fn variations(text: &str, draws: u64) -> BTreeSet<String> {
        let varied = |index| mutated(text, &mut Dice::new(Seed(1), ModelIndex(index), "test"));
        (0..draws).filter_map(varied).map(|text| words(&text)).collect()
    }

    #[test]
    fn syntax_that_no_parser_takes_is_varied_all_the_same() {
        let text = "when x within [2, 5] & y < 1 do {shake(x); y := 0} goto l; (* 9 *) when True goto m;";
        let found = variations(text, 3_000);
        for (old, new) in [
            ("[2, 5]", "[0, 5]"),
            ("[2, 5]", "[5, 2]"),
            ("[2, 5]", "[2, 5, 5]"),
            ("y < 1", "y >= 1"),
            ("& y < 1", ""),
            ("shake(x);", ""),
            ("shake(x)", "shake()"),
            ("shake(x);", "shake(x); shake(x);"),
            ("goto l", "goto m"),
            ("when True goto m;", ""),
            ("when True goto m;", "when True goto m; when True goto m;"),
        ] {
            assert!(found.contains(&words(&text.replace(old, new))), "`{old}` never becomes `{new}`");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn no_text_makes_a_mutator_panic(text in r#"(when |goto |4294967295 |[\[\](){}*;,&="é7x \n]){0,30}"#) {
            prop_assert!(variations(&text, 20).iter().all(|varied| varied.len() <= 6 * text.len() + 30));
        }
    }
}
