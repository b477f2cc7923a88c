//! Replacing whole words and phrases.

use std::borrow::Cow;
use std::cmp::Reverse;

/// Phrases, each with what takes its place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wording(Vec<(String, String)>);

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Where the phrase stands, and is not part of a longer word. In an option, a dash is a letter.
pub(crate) fn places<'a>(text: &'a str, phrase: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_part = move |c: char| is_letter(c) || c == '-' && phrase.starts_with('-');
    text.match_indices(phrase).map(|(at, _)| at).filter(move |&at| {
        let (before, after) = (&text[..at], &text[at + phrase.len()..]);
        let runs_on = phrase.starts_with(is_part) && before.ends_with(is_part)
            || phrase.ends_with(is_part) && after.starts_with(is_part);
        !runs_on
    })
}

impl Wording {
    /// What already reads `to` is left alone, even where it holds `from`.
    pub fn add(&mut self, from: &str, to: &str) {
        if from.is_empty() {
            return;
        }
        self.0.push((from.into(), to.into()));
        if to.contains(from) {
            self.0.push((to.into(), to.into()));
        }
    }

    /// In one pass, so that no replacement is replaced again. The longer of two phrases wins.
    pub fn apply<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let found =
            self.0.iter().flat_map(|(from, to)| places(text, from).map(move |at| (at, Reverse(from.len()), to)));
        let mut found: Vec<_> = found.collect();
        if found.is_empty() {
            return text.into();
        }
        found.sort();
        let (mut reworded, mut done) = (String::with_capacity(text.len()), 0);
        for (at, Reverse(length), to) in found {
            if at >= done {
                reworded.extend([&text[done..at], to]);
                done = at + length;
            }
        }
        (reworded + &text[done..]).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(pairs: &[(&str, &str)], text: &str) -> String {
        let mut wording = Wording::default();
        pairs.iter().for_each(|(from, to)| wording.add(from, to));
        wording.apply(text).into()
    }

    #[test]
    fn only_whole_words_and_whole_options_are_replaced() {
        assert_eq!(apply(&[("EF", "Reach")], "EF(EFtmin) EF_ -EF"), "Reach(EFtmin) EF_ -Reach");
        assert_eq!(
            apply(&[("-merge", "-fuse")], "-merge yes -merge-update -no-merge"),
            "-fuse yes -merge-update -no-merge"
        );
    }

    #[test]
    fn two_words_can_change_places_and_the_old_wording_stays() {
        assert_eq!(apply(&[("a", "b"), ("b", "a")], "a b"), "b a");
        let shortened = [("soundness", "Constraint soundness")];
        assert_eq!(apply(&shortened, "soundness, Constraint soundness"), "Constraint soundness, Constraint soundness");
    }
}
