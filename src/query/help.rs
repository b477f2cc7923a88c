//! The options that a binary says it has.

use std::collections::BTreeMap;

use super::{Flag, Options};

/// The paragraph of each option in `-help`.
pub struct Help<'a>(BTreeMap<&'a str, &'a str>);

impl<'a> Help<'a> {
    pub fn new(text: &'a str) -> Self {
        let starts: Vec<usize> = text.match_indices("\n  -").map(|(at, _)| at).chain([text.len()]).collect();
        let paragraphs = starts.windows(2).filter_map(|ends| text.get(ends[0]..ends[1]));
        Self(paragraphs.filter_map(|paragraph| Some((paragraph.split_whitespace().next()?, paragraph))).collect())
    }

    pub fn paragraph(&self, name: &str) -> Option<&'a str> {
        self.0.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.0.keys().copied()
    }

    pub fn lists(&self, options: &Options) -> bool {
        options.flags().iter().all(|flag| self.lists_flag(flag))
    }

    fn lists_flag(&self, flag: &Flag) -> bool {
        let Some(paragraph) = self.0.get(flag.name.as_str()) else { return false };
        let is_numbers = |value: &str| value.split(' ').all(|word| word.parse::<u32>().is_ok());
        // Values stand in backquotes, or between bars.
        let words = || paragraph.split(['`', '|', ':']).map(|word| word.trim().split(". ").next().unwrap_or(word));
        flag.value.as_deref().is_none_or(|value| is_numbers(value) || words().any(|word| word == value))
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    const HELP: &str = "Usage\n  -merge  Use `none` or `yes`.\n   More.\n  -depth-limit  A limit.\n  \
        -hull-method Method: convex|box. Default: box\n  -draw-cart  Plot.\n  -shiny  New.\n";

    #[test]
    fn a_value_counts_only_if_its_own_paragraph_has_it() {
        let help = Help::new(HELP);
        assert!(help.lists(&Options::trusted("-merge yes -depth-limit 3 -hull-method convex")));
        assert!(help.lists(&Options::trusted("-hull-method box")));
        assert!(!help.lists(&Options::trusted("-merge box")) && !help.lists(&Options::trusted("-layer")));
    }
}
