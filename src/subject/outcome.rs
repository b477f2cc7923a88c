//! What a finished process amounts to.

use nix::sys::signal::Signal;

use super::Halt;
use super::watchdog::Ending;
use crate::constraint::Union;
use crate::query::{Answer, Outcome, ResultFile, Soundness, read_result};
use crate::text::{Source, truncate};

/// A model on which the analysis diverges ends in one of these, given time.
const EXHAUSTED: [&str; 7] = [
    "Out of memory",
    "out of memory",
    "Out_of_memory",
    "bad_alloc",
    "Cannot allocate memory",
    "Stack overflow",
    "Stack_overflow",
];

pub fn interpret(ending: Ending, result: Option<&Source>, log: &str) -> Result<Outcome, Halt> {
    let code = match ending {
        _ if log.contains("No space left on device") => {
            return Err(Halt::Broken("the disk that holds the scratch folder is full".into()));
        }
        Ending::TimedOut | Ending::Signalled(Signal::SIGKILL | Signal::SIGXCPU | Signal::SIGXFSZ) => {
            return Ok(Outcome::Unfinished);
        }
        _ if EXHAUSTED.iter().any(|sign| log.contains(sign)) => return Ok(Outcome::Unfinished),
        Ending::Signalled(signal) => return Ok(Outcome::Crashed(format!("killed by {signal}"))),
        Ending::Exited(code) => code,
    };
    let warned = log.contains("may not preserve the correctness");
    Ok(match (code, result.map(read_result)) {
        (0, Some(Ok(ResultFile::Answered { answer, .. }))) => Outcome::Answered(Answer { warned, ..answer }),
        // A claim like any other: that no valuation has an initial state.
        (_, Some(Ok(ResultFile::Error(error)))) if error.contains("unsatisfiable initial") => {
            Outcome::Answered(Answer { set: Union::default(), soundness: Soundness::Exact, warned })
        }
        _ if log.contains("non-implemented feature") => Outcome::Refused(complaint(log)),
        _ if log.contains("insult the developers") || log.contains("Fatal error") => Outcome::Crashed(complaint(log)),
        (_, Some(Ok(ResultFile::Error(error)))) => Outcome::Refused(if log.contains("ERROR:") {
            complaint(log)
        } else {
            truncate(&crate::text::printable(&error), 300)
        }),
        (0, Some(Err(error))) if error.to_string().contains("than the limit") => Outcome::Unfinished,
        (0, Some(Err(_))) => Outcome::Crashed("its result file is incomplete or unreadable".into()),
        (0, None) => Outcome::Crashed("it exits without a result file".into()),
        (1 | 2, _) if log.contains("ERROR:") || log.contains("unknown option") => Outcome::Refused(complaint(log)),
        _ => Outcome::Crashed(format!("it exits with status {code}")),
    })
}

/// The first error message in the output.
fn complaint(log: &str) -> String {
    let error = log.lines().find_map(|line| Some(line.split_once("ERROR:")?.1));
    let other = || {
        log.lines()
            .find_map(|line| ["Fatal error", "unknown option"].iter().find_map(|start| line.get(line.find(start)?..)))
    };
    truncate(error.or_else(other).unwrap_or("an internal error").trim(), 300)
}
