//! One thing that a repository says has changed on purpose, and the lines that say it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// More than this is no longer something to paste.
const MOST_LINES: usize = 10;

/// An `old` word is always that of the built-in profile, however often it has changed since.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub(crate) enum Amendment {
    NewOption { option: String },
    RenamedOption { old: String, new: String },
    RemovedOption { option: String },
    Default { keyword: String, option: String },
    NewProperty { form: String, means: String },
    RenamedKeyword { old: String, new: String },
    Reworded { old: String, new: String },
    Dropped { syntax: String },
    Allowed { mistake: String },
    Failure { failure: AcceptedFailure },
    Difference { difference: String, base: String },
    Untested { check: String },
}

/// A kind of failure, in the words of a witness's signature.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct AcceptedFailure {
    /// Without it, any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub analysis: Option<String>,
    pub fault: String,
    /// The options and features that a failure must all have.
    #[serde(default)]
    pub with: Vec<String>,
    /// The words of a crash or a refusal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub says: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub amendment: Amendment,
    pub reason: Option<String>,
    /// Its file and line.
    pub place: String,
}

impl Amendment {
    /// What is no longer tested because of it.
    pub fn gives_up(&self) -> Option<String> {
        Some(match self {
            Self::RemovedOption { option } => format!("`{option}`, and the checks and witnesses that need it"),
            Self::Dropped { syntax } => format!("models with `{syntax}`"),
            Self::Allowed { mistake } => format!("what a model means that has `{mistake}`"),
            Self::Failure { failure } => format!("any other fault that looks the same ({failure})"),
            Self::Untested { check } => format!("all that `{check}` can catch"),
            _ => return None,
        })
    }

    /// The keys that it stands under, and its line there.
    fn line(&self) -> (&'static [&'static str], String) {
        let pair = |key: &str, value: &str| format!("{}: {}", scalar(key), scalar(value));
        let nested = |key: &str, inner: &str, value: &str| format!("{}: {{ {} }}", scalar(key), pair(inner, value));
        let item = |text: &str| format!("- {}", scalar(text));
        match self {
            Self::NewOption { option } => (&["options"], nested(option, "effect", "nothing")),
            Self::RenamedOption { old, new } => (&["options"], nested(old, "now", new)),
            Self::RemovedOption { option } => (&["options"], format!("{}: {{ removed: true }}", scalar(option))),
            Self::Default { keyword, option } => (&["defaults"], pair(keyword, option)),
            Self::NewProperty { form, means } => (&["properties"], nested(form, "means", means)),
            Self::RenamedKeyword { old, new } => (&["keywords"], pair(old, new)),
            Self::Reworded { old, new } => (&["reworded"], pair(old, new)),
            Self::Dropped { syntax } => (&["language", "dropped"], item(syntax)),
            Self::Allowed { mistake } => (&["language", "allowed"], item(mistake)),
            Self::Failure { failure: AcceptedFailure { analysis, fault, with, says } } => {
                let needs = Vec::from_iter(with.iter().map(|need| scalar(need))).join(", ");
                let parts = [
                    analysis.as_ref().map(|analysis| pair("analysis", analysis)),
                    Some(pair("fault", fault)),
                    (!with.is_empty()).then(|| format!("with: [{needs}]")),
                    says.as_ref().map(|words| pair("says", words)),
                ];
                (&["accept"], format!("- {{ {} }}", Vec::from_iter(parts.into_iter().flatten()).join(", ")))
            }
            Self::Difference { difference, base } => (&["differences"], pair(difference, base)),
            Self::Untested { check } => (&["untested"], item(check)),
        }
    }
}

/// Bare where YAML reads it as that very text, inside brackets too.
fn scalar(text: &str) -> String {
    let starts_well = text.strip_prefix('-').unwrap_or(text).starts_with(|c: char| c.is_ascii_alphabetic());
    let plain = text.chars().all(|c| c.is_ascii_alphanumeric() || " -_.".contains(c)) && !text.ends_with(' ');
    let special = ["true", "false", "null", "yes", "no", "on", "off"].contains(&text.to_lowercase().as_str());
    match text {
        _ if starts_well && plain && !special => text.into(),
        _ if !text.contains(char::is_control) => format!("'{}'", text.replace('\'', "''")),
        _ => serde_json::Value::from(text).to_string(),
    }
}

/// A whole file, of at most [`MOST_LINES`] where putting several entries on a line can make it so.
pub(crate) fn to_yaml<'a>(amendments: impl IntoIterator<Item = &'a Amendment>, reason: &str) -> String {
    let mut sections = BTreeMap::<_, BTreeSet<String>>::new();
    for (keys, line) in amendments.into_iter().map(Amendment::line) {
        sections.entry(keys).or_default().insert(line);
    }
    let length: usize = sections.iter().map(|(keys, lines)| keys.len() + lines.len()).sum();
    let (mut text, mut open): (_, &[&str]) = (format!("reason: {}", scalar(reason)), &[]);
    for (keys, lines) in sections {
        let shared = keys.iter().zip(open).take_while(|(key, open)| key == open).count();
        text.extend(keys.iter().enumerate().skip(shared).map(|(depth, key)| format!("\n{}{key}:", "  ".repeat(depth))));
        let items: Option<Vec<&str>> = lines.iter().map(|line| line.strip_prefix("- ")).collect();
        text += &match items {
            _ if length < MOST_LINES => {
                lines.iter().map(|line| format!("\n{}{line}", "  ".repeat(keys.len()))).collect()
            }
            Some(items) => format!(" [{}]", items.join(", ")),
            None => format!(" {{ {} }}", Vec::from_iter(lines).join(", ")),
        };
        open = keys;
    }
    text + "\n"
}

impl fmt::Display for AcceptedFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` in {}", self.fault, self.analysis.as_deref().unwrap_or("any analysis"))?;
        if !self.with.is_empty() {
            write!(f, ", with {}", self.with.join(", "))?;
        }
        self.says.iter().try_for_each(|words| write!(f, ": {words}"))
    }
}

impl fmt::Display for Amendment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NewOption { option } => write!(f, "`{option}` is an option"),
            Self::RenamedOption { old, new } | Self::RenamedKeyword { old, new } => write!(f, "`{old}` is now `{new}`"),
            Self::RemovedOption { option } => write!(f, "`{option}` is removed"),
            Self::Default { keyword, option } => write!(f, "`{option}` is the default of `{keyword}`"),
            Self::NewProperty { form, means } => write!(f, "`{form}` means `{means}`"),
            Self::Reworded { old, new } => write!(f, "`{old}` now reads `{new}`"),
            Self::Dropped { syntax } => write!(f, "the syntax `{syntax}` is dropped"),
            Self::Allowed { mistake } => write!(f, "`{mistake}` is allowed"),
            Self::Failure { failure } => write!(f, "a failure is intended ({failure})"),
            Self::Difference { difference, base } => write!(f, "{difference}, against the commit {base:.8}"),
            Self::Untested { check } => write!(f, "`{check}` need not reach a verdict"),
        }
    }
}
