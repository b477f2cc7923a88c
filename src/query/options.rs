//! IMITATOR's command-line options.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::profile;

/// One option with its value. Several values are separated by spaces.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flag {
    pub name: String,
    pub value: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Options(Vec<Flag>);

/// Without it, IMITATOR drops the clocks and parameters that no guard tests.
pub const KEEP_VARIABLES: &str = "-no-var-autoremove";

/// The one mode that is an analysis like any other.
const STATE_SPACE: [&str; 2] = ["-mode", "statespace"];

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    digits.starts_with(|c: char| c.is_ascii_digit()) && digits.chars().all(|c| c.is_ascii_digit() || c == '.')
}

impl Flag {
    /// The option without the numbers that it takes, since a limit of 1 and a limit of 2 run the same code.
    pub fn kind(&self) -> String {
        if self.values().all(|value| value.parse::<i64>().is_ok()) { self.name.clone() } else { self.to_string() }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &str> {
        self.value.iter().flat_map(|values| values.split_whitespace())
    }

    fn steers(&self) -> bool {
        profile::active().is_harmless(&self.name)
            || (self.name.as_str(), self.value.as_deref()) == (STATE_SPACE[0], Some(STATE_SPACE[1]))
    }

    /// IMITATOR ignores a stray word, which would hide a forgotten dash. An option that we do not know may take any number.
    fn takes_another_value(&self) -> bool {
        self.value.is_none() || !self.steers() || profile::active().takes_several_values(&self.name)
    }

    /// Whether it only makes IMITATOR take the question as it is asked: with every declared variable, and without chance.
    pub fn is_neutral(&self) -> bool {
        profile::active().is_neutral(&self.name)
    }

    pub fn number(&self) -> Option<u32> {
        self.value.as_ref()?.parse().ok()
    }
}

impl Options {
    /// Our own text or the profile's, which may hold options that users cannot give.
    pub(crate) fn trusted(text: &str) -> Self {
        let mut flags: Vec<Flag> = Vec::new();
        for word in text.split_whitespace() {
            match flags.last_mut().filter(|_| !word.starts_with('-') || is_number(word)) {
                Some(flag) => flag.value = Some(flag.values().chain([word]).collect::<Vec<_>>().join(" ")),
                None => flags.push(Flag { name: word.into(), value: None }),
            }
        }
        Self(flags)
    }

    /// With those that the profile says have become the default of the analysis.
    #[must_use]
    pub(crate) fn with_defaults(&self, analysis: &str) -> Self {
        let given = |text: &str| Self::trusted(text).0.iter().all(|flag| self.0.contains(flag));
        profile::active().defaults(analysis, given).fold(self.clone(), |all, default| Self::trusted(default).with(&all))
    }

    pub fn flags(&self) -> &[Flag] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|flag| flag.name == name)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|flag| flag.name == name)?.value.as_deref()
    }

    /// These options and those of `more`, which win where both name the same.
    #[must_use]
    pub fn with(&self, more: &Self) -> Self {
        self.0.iter().filter(|flag| !more.has(&flag.name)).chain(&more.0).cloned().collect()
    }

    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|flag| [flag.name.as_str()].into_iter().chain(flag.values()))
    }

    /// Whether every option is known to be harmless. Text from the issue tracker may use no other.
    pub fn only_steer(&self) -> bool {
        self.0.iter().all(Flag::steers)
    }
}

impl FromIterator<Flag> for Options {
    fn from_iter<I: IntoIterator<Item = Flag>>(flags: I) -> Self {
        Self(flags.into_iter().collect())
    }
}

impl FromStr for Options {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text, |word, next| [word, next] == STATE_SPACE)
    }
}

impl Options {
    /// A user's own command line, which may also print or export into the scratch folder.
    pub(crate) fn of_user(text: &str) -> Result<Self, String> {
        let printing: Vec<Self> = profile::active().printing.values().map(|it| Self::trusted(&it.options)).collect();
        Self::read(text, |word, next| {
            let is_it = |flag: &Flag| flag.name == word && flag.value.as_ref().is_none_or(|value| value == next);
            printing.iter().flat_map(Self::flags).any(is_it)
        })
    }

    /// `admits` is asked about a forbidden option and the word after it.
    fn read(text: &str, admits: impl Fn(&str, &str) -> bool) -> Result<Self, String> {
        let mut flags: Vec<Flag> = Vec::new();
        let mut words = text.split_whitespace().peekable();
        while let Some(word) = words.next() {
            let next = words.peek().copied().unwrap_or_default();
            // No slash, so no path; no quote, so the command can be pasted into a shell.
            if !word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')) {
                return Err(format!("`{word}` is not an option of IMITATOR, nor a value for one"));
            }
            match flags.last_mut() {
                _ if profile::active().forbids(word) && !admits(word, next) => {
                    return Err(format!("imigate does not pass `{word}`, which writes files or replaces the analysis"));
                }
                _ if word.starts_with('-') && !is_number(word) => flags.push(Flag { name: word.into(), value: None }),
                Some(flag) if flag.takes_another_value() => {
                    flag.value = Some(flag.values().chain([word]).collect::<Vec<_>>().join(" "));
                }
                _ => return Err(format!("`{word}` follows no option")),
            }
        }
        Ok(Self(flags))
    }
}

impl TryFrom<String> for Options {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Options> for String {
    fn from(options: Options) -> Self {
        options.to_string()
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.value.iter().try_for_each(|value| write!(f, " {value}"))
    }
}

impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.arguments().collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(text: &str) -> Options {
        text.parse().unwrap()
    }

    #[test]
    fn an_option_takes_several_values_and_negative_ones() {
        let text = "-PTG-frontier-params 2 -1 3 -merge 2.12 -new-option a b";
        let parsed = options(text);
        assert_eq!(parsed.flags().len(), 3);
        assert_eq!(parsed.value("-PTG-frontier-params"), Some("2 -1 3"));
        assert_eq!(parsed.arguments().collect::<Vec<_>>(), text.split(' ').collect::<Vec<_>>());
        assert_eq!(parsed.to_string(), text);
        let kinds: Vec<String> = parsed.flags().iter().map(Flag::kind).collect();
        assert_eq!(kinds, ["-PTG-frontier-params", "-merge 2.12", "-new-option a b"]);
    }

    #[test]
    fn a_forgotten_dash_is_an_error() {
        for text in ["-merge yes comparison inclusion", "merge yes", "-1"] {
            assert!(text.parse::<Options>().unwrap_err().contains("follows no option"), "{text}");
        }
    }

    #[test]
    fn a_user_may_export_but_not_move_the_result() {
        assert!(
            ["-imi2Jani", "-mode checksyntax", "-PTG-generate-controller no-draw"]
                .iter()
                .all(|it| Options::of_user(it).is_ok())
        );
        assert!(
            ["-imi2PDF", "-output-prefix x", "-PTG-generate-controller draw"]
                .iter()
                .all(|it| Options::of_user(it).is_err())
        );
    }

    #[test]
    fn only_known_options_count_as_harmless() {
        assert!(options("-PTG-frontier-params 1 1 1 -hull-method box -nz-method check -check-point").only_steer());
        assert!(!options("-merge yes -new-option").only_steer());
        assert!(options("-mode statespace").only_steer());
        assert!(
            ["-mode", "-mode checksyntax", "-mode statespace more"].iter().all(|text| text.parse::<Options>().is_err())
        );
    }
}
