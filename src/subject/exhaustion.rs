//! The limits, other than time, at which a run may end.

use std::fmt;

use nix::sys::signal::Signal;

use super::process::MEMORY_BYTES;
use super::watchdog::Ending;
use crate::limits::FILE_BYTES;
use crate::query::Outcome;

/// In the words of OCaml, of C++ and of the C library.
const NO_MEMORY: [&str; 5] = ["Out of memory", "out of memory", "Out_of_memory", "bad_alloc", "Cannot allocate memory"];
const NO_STACK: [&str; 2] = ["Stack overflow", "Stack_overflow"];

/// Why a run gave no answer, where more time would not help. It reads as what IMITATOR did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exhaustion {
    Memory,
    Stack,
    FileSize,
    /// Not by us.
    Killed,
    AnswerSize,
}

impl Exhaustion {
    /// What cut the process short.
    pub(super) fn of(ending: Ending, log: &str) -> Option<Self> {
        let says = |signs: &[&str]| signs.iter().any(|sign| log.contains(sign));
        match ending {
            _ if says(&NO_MEMORY) => Some(Self::Memory),
            _ if says(&NO_STACK) => Some(Self::Stack),
            Ending::Signalled(Signal::SIGXFSZ) => Some(Self::FileSize),
            Ending::Signalled(Signal::SIGKILL) => Some(Self::Killed),
            _ => None,
        }
    }

    /// What left an outcome unfinished, unless it was time.
    pub(super) fn behind(outcome: &Outcome, ending: Ending, log: &str) -> Option<Self> {
        let too_large = (ending == Ending::Exited(0)).then_some(Self::AnswerSize);
        (*outcome == Outcome::Unfinished).then(|| Self::of(ending, log).or(too_large)).flatten()
    }
}

impl fmt::Display for Exhaustion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memory => write!(f, "ran out of memory (imigate allows it at most {} GiB)", MEMORY_BYTES >> 30),
            Self::Stack => f.write_str("ran out of stack"),
            Self::FileSize => write!(f, "wrote more than imigate's limit of {} MiB to one file", FILE_BYTES >> 20),
            Self::Killed => f.write_str("was killed from outside, as happens when the machine runs out of memory"),
            Self::AnswerSize => f.write_str("gave an answer that is larger than imigate can read"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_but_time_is_named() {
        for (ending, log, expected) in [
            (Ending::Exited(1), "*** ERROR: Oops! Out of memory", Some(Exhaustion::Memory)),
            (Ending::Signalled(Signal::SIGABRT), "GNU MP: Cannot allocate memory", Some(Exhaustion::Memory)),
            (Ending::Exited(1), "*** ERROR: Oops! Stack overflow", Some(Exhaustion::Stack)),
            (Ending::Signalled(Signal::SIGXFSZ), "", Some(Exhaustion::FileSize)),
            (Ending::Signalled(Signal::SIGKILL), "", Some(Exhaustion::Killed)),
            (Ending::Exited(0), "", Some(Exhaustion::AnswerSize)),
            (Ending::TimedOut, "", None),
        ] {
            assert_eq!(Exhaustion::behind(&Outcome::Unfinished, ending, log), expected, "{ending:?}");
        }
        assert_eq!(Exhaustion::behind(&Outcome::Crashed("no result".into()), Ending::Exited(0), ""), None);
    }
}
