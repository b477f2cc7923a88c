//! A set of line numbers, stored as one string so that a report stays short.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Lines(pub BTreeSet<u32>);

impl Lines {
    pub fn count(&self) -> u64 {
        self.0.len() as u64
    }
}

impl From<Lines> for String {
    fn from(lines: Lines) -> Self {
        lines.0.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl TryFrom<String> for Lines {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let numbers = text.split_whitespace().map(str::parse).collect::<Result<_, _>>();
        numbers.map(Self).map_err(|_| "expected line numbers, with spaces between them")
    }
}
