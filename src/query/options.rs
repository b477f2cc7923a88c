//! IMITATOR's command-line options.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One option with its value.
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

/// Options that write files, start programs or leave no result, by the start of their names.
const FORBIDDEN: [&str; 15] = [
    "-output",
    "-no-output",
    "-imi2",
    "-draw",
    "-graphics",
    "-states-description",
    "-tiles-files",
    "-PTG-generate",
    "-PTG-controller",
    "-distributed",
    "-mode",
    "-help",
    "-version",
    "-contributors",
    "-romeo",
];

/// Options that only steer an analysis, by the start of their names.
const STEERING: &str = "-acyclic -comparison -cycle-algo -depth- -dynamic-elimination -expl-order -extrapolation -hull- -ih -layer \
    -merge -new-queue-EF -no-acceptfirst -no-cache-in-AF -no-coverage-pruning -no-cumulative-pruning -no-global-time-clock -no-green \
    -no-layer -no-lookahead -no-random -no-subsumption -no-var-autoremove -pending-order -PTG-abstraction -PTG-no- -PTG-propagate \
    -PTG-waiting-list-strategy -recompute-green -states-limit -subsumption -sync-auto-detect -time-elapsing-after";

impl Flag {
    /// The option without a number that it takes, since a limit of 1 and a limit of 2 run the same code.
    pub fn kind(&self) -> String {
        if self.number().is_some() { self.name.clone() } else { self.to_string() }
    }

    /// Whether it only makes IMITATOR take the question as it is asked: with every declared variable, and without chance.
    pub fn is_neutral(&self) -> bool {
        self.name == KEEP_VARIABLES || self.name == "-no-random"
    }

    pub fn number(&self) -> Option<u32> {
        self.value.as_ref()?.parse().ok()
    }
}

impl Options {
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
        self.0.iter().flat_map(|flag| [Some(flag.name.as_str()), flag.value.as_deref()]).flatten()
    }

    /// Whether every option is known to be harmless. Text from the issue tracker may use no other.
    pub fn only_steer(&self) -> bool {
        self.0.iter().all(|flag| STEERING.split(' ').any(|start| flag.name.starts_with(start)))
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
        let mut flags: Vec<Flag> = Vec::new();
        for word in text.split_whitespace() {
            // No slash, so no path; no quote, so the command can be pasted into a shell.
            if !word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')) {
                return Err(format!("`{word}` is not an option of IMITATOR, nor a value for one"));
            }
            match flags.last_mut() {
                _ if FORBIDDEN.iter().any(|start| word.starts_with(start)) => {
                    return Err(format!("imigate does not pass `{word}`, which writes files or replaces the analysis"));
                }
                _ if word.starts_with('-') => flags.push(Flag { name: word.into(), value: None }),
                Some(Flag { value: value @ None, .. }) => *value = Some(word.into()),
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
