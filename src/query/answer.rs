//! How a run of IMITATOR ends.

use std::fmt;

use crate::constraint::{Point, Union};

/// What an answer claims about the true set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Soundness {
    Exact,
    Under,
    Over,
    /// It claims nothing.
    Invalid,
}

impl Soundness {
    pub(super) const ALL: [Self; 4] = [Self::Exact, Self::Under, Self::Over, Self::Invalid];

    pub(super) fn labelled(label: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|soundness| soundness.label() == label)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Under => "possible under-approximation",
            Self::Over => "possible over-approximation",
            Self::Invalid => "possibly invalid",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub set: Union,
    pub soundness: Soundness,
    /// IMITATOR warned that the options may make this analysis incorrect.
    pub warned: bool,
}

impl Answer {
    /// Valuations that are claimed to be right.
    pub fn at_least(&self) -> Option<&Union> {
        matches!(self.soundness, Soundness::Exact | Soundness::Under).then_some(&self.set)
    }

    /// A set that is claimed to miss no valuation.
    pub fn at_most(&self) -> Option<&Union> {
        matches!(self.soundness, Soundness::Exact | Soundness::Over).then_some(&self.set)
    }

    /// Whether the answer says that the property holds at the valuation. `None` if its label leaves that open.
    pub fn claim(&self, valuation: &Point) -> Option<bool> {
        let inside = self.set.contains(valuation);
        if inside { self.at_least() } else { self.at_most() }.map(|_| inside)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Answered(Answer),
    /// It met a limit on time, memory or the size of its answer.
    Unfinished,
    /// It rejected the input, with this message.
    Refused(String),
    /// It died, reported an internal error or left no readable result.
    Crashed(String),
}

impl Outcome {
    pub fn answer(&self) -> Option<&Answer> {
        if let Self::Answered(answer) = self { Some(answer) } else { None }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Answered(answer) => write!(f, "{} ({})", answer.set, answer.soundness.label()),
            Self::Unfinished => f.write_str("no answer within the limits"),
            Self::Refused(message) => write!(f, "refused: {message}"),
            Self::Crashed(message) => write!(f, "crashed: {message}"),
        }
    }
}
