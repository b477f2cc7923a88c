//! What a trial comes to.

use crate::check::{Doubt, Failure, Fault, Verdict};
use crate::constraint::Point;
use crate::query::Outcome;
use crate::subject::Output;

#[derive(Clone, Debug)]
pub(crate) enum Ruling {
    /// It is `trivial` if a binary that always says `False` would have passed.
    Holds {
        trivial: bool,
    },
    Fails(Flaw),
    /// The fault shows in a plain case too, and is pursued there. Never empty.
    FailsAsCase(Vec<Failure>),
    /// Where the baseline holds, a refusal or an unfinished run becomes a finding.
    Inconclusive(Doubt),
}

/// What is wrong with the runs of a trial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    /// Shrinking keeps it. `TooMuch` is any claim beyond the truth, and `TooLittle` anything that is missing.
    pub fault: Fault,
    /// Follows the trial's subject in a title, such as "accepts a model that the manual forbids".
    pub does: String,
    /// Empty if none is needed.
    pub valuation: Point,
    /// What was claimed and what is true, in a sentence with no full stop.
    pub verdict: String,
    pub evidence: Option<String>,
    /// What the run under test said, in short.
    pub said: String,
}

impl From<Verdict> for Ruling {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds { trivial } => Self::Holds { trivial },
            Verdict::Fails(failures) => Self::FailsAsCase(failures),
            Verdict::Inconclusive(doubt) => Self::Inconclusive(doubt),
        }
    }
}

impl Flaw {
    /// One with no valuation and no evidence.
    pub fn new(fault: Fault, does: &str, verdict: String, said: String) -> Self {
        Self { fault, does: does.into(), valuation: Point::default(), verdict, evidence: None, said }
    }

    /// For a run that is refused or does not finish, where an earlier build's was right.
    pub fn of_silence(doubt: &Doubt) -> Self {
        let (fault, does, verdict) = match doubt {
            Doubt::Refused(_) => {
                (Fault::Refusal, "refuses a valid model", "refuses a model that an earlier build accepts")
            }
            _ => (Fault::Hang, "no longer finishes", "does not finish, where the baseline answers at once"),
        };
        Self::new(fault, does, format!("IMITATOR {verdict}"), doubt.to_string())
    }
}

impl Ruling {
    /// For a run that had to give a constraint, the ruling if it did not.
    pub fn without_answer(outcome: &Outcome) -> Option<Self> {
        Some(match outcome {
            Outcome::Answered(_) => return None,
            Outcome::Unfinished => Self::Inconclusive(Doubt::Unfinished),
            Outcome::Refused(message) => Self::Inconclusive(Doubt::Refused(message.clone())),
            Outcome::Crashed(message) => {
                Self::Fails(Flaw::new(Fault::crash(message), "crashes", "IMITATOR crashes".into(), outcome.to_string()))
            }
        })
    }

    /// For a run that only had to reach its end, the ruling if it did not.
    pub fn without_end(output: &Output) -> Option<Self> {
        Self::without_answer(&output.outcome).filter(|_| !output.completed)
    }
}
