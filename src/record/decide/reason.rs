//! Why an observation does or does not fail the gate.

use serde::{Deserialize, Serialize};

use crate::record::FindingStatus;

/// The most urgent comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    BaselineIsRight,
    FixedCause,
    BaselineRefuses,
    UnknownCause,
    /// It may be the change's doing, and the run ended before it could tell.
    Unconfirmed,
    Muted,
    BaselineHasIt,
    BaselineIsWrongToo,
    OpenCause,
    Unmasked,
    LikeBaselineBug,
    Flaky,
    Advisory,
    Undated,
    Uncovered,
    BrokenOption,
    Warned,
    /// Like `Unconfirmed`, with nothing that points at the change.
    Unsettled,
}

impl Reason {
    /// `None` if it makes no finding.
    pub(super) fn status(self) -> Option<FindingStatus> {
        use Reason::*;
        match self {
            BaselineIsRight | BaselineRefuses | UnknownCause => Some(FindingStatus::New),
            FixedCause => Some(FindingStatus::Regressed),
            Muted | BaselineHasIt | BaselineIsWrongToo | OpenCause | Unmasked | LikeBaselineBug => {
                Some(FindingStatus::Known)
            }
            Flaky => Some(FindingStatus::Flaky),
            Unconfirmed | Advisory | Undated | Uncovered | BrokenOption | Warned | Unsettled => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::BaselineIsRight => "the baseline gets it right",
            Self::FixedCause => "a bug that was fixed is back",
            Self::BaselineRefuses => "the baseline refuses these files as a syntax error, and no old bug explains it",
            Self::UnknownCause => "no known bug explains it, and no baseline shows that it is old",
            Self::Unconfirmed | Self::Unsettled => "the run ended before it was confirmed",
            Self::Muted => "it is muted",
            Self::BaselineHasIt => "the baseline has it too",
            Self::BaselineIsWrongToo => "the baseline is wrong on these files too, in another way",
            Self::OpenCause => "it is an open bug",
            Self::Unmasked => "it is an open bug, which the baseline only masks",
            Self::LikeBaselineBug => "the baseline fails in the same way on other files",
            Self::Flaky => "it does not always reproduce",
            Self::Advisory => "nothing says yet what the answer should be",
            Self::Undated => "the run lacks what would tell whether it is old",
            Self::BrokenOption => "it needs an option that open bugs break in several algorithms",
            Self::Warned => "IMITATOR warns that these options may give a wrong answer",
            Self::Uncovered => "a fix uncovers an old bug",
        }
    }
}
