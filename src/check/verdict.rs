//! What a case comes to. Findings are values, not errors.

use serde::{Deserialize, Serialize};

use super::Case;
use crate::constraint::Point;
use crate::query::Outcome;
use crate::referee::Declined;

/// The kind of failure.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind", content = "site")]
pub enum Fault {
    /// The answer includes a valuation at which the property fails.
    TooMuch,
    /// The answer leaves out a valuation at which the property holds.
    TooLittle,
    /// The answer includes a valuation that has no initial state.
    NoInitialState,
    /// The answer is right only if waiting for ever beside an enabled edge is not a run.
    WaitsForEver,
    /// Answers break their relation, and the referee cannot say which is wrong.
    Disagreement,
    /// With the message, less what varies from model to model.
    Crash(String),
    /// No answer, where the baseline gives one at once.
    Hang,
    /// The input is rejected, though the baseline accepts it.
    Refusal,
}

impl Fault {
    pub fn crash(message: &str) -> Self {
        let generic = |word: &str| {
            word.trim_matches(|c: char| !c.is_alphanumeric()).len() > 1 && !word.contains(|c: char| c.is_ascii_digit())
        };
        Self::Crash(message.split_whitespace().filter(|word| generic(word)).take(12).collect::<Vec<_>>().join(" "))
    }

    /// Whether it is a crash with no message to say where.
    pub fn is_bare_signal(&self) -> bool {
        matches!(self, Self::Crash(site) if site.starts_with("killed by"))
    }

    /// Whether a valuation refutes an answer, as against there being no answer.
    pub fn has_valuation(&self) -> bool {
        !matches!(self, Self::Crash(_) | Self::Hang | Self::Refusal)
    }
}

#[derive(Clone, Debug)]
pub struct Failure {
    /// Narrowed to the one side at fault, unless the fault is a disagreement.
    pub case: Case,
    pub fault: Fault,
    pub valuation: Point,
    /// One for each side.
    pub outcomes: Vec<Outcome>,
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error("IMITATOR did not finish")]
    Unfinished,
    #[error("IMITATOR refused the input: {0}")]
    Refused(String),
    #[error(transparent)]
    Declined(Declined),
    #[error("the answer's label claims nothing that could be tested")]
    NoClaim,
    #[error("the answers are too intricate to compare")]
    TooComplex,
    #[error("the check does not apply to this model")]
    Inapplicable,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// It is `trivial` if every answer is `False`.
    Holds {
        trivial: bool,
    },
    /// Each with a fault of its own. Never empty.
    Fails(Vec<Failure>),
    Inconclusive(Doubt),
}

impl Verdict {
    pub fn failures(self) -> Vec<Failure> {
        if let Self::Fails(failures) = self { failures } else { Vec::new() }
    }
}
