//! What a finished process amounts to.

use nix::sys::signal::Signal;

use super::watchdog::Ending;
use super::{Exhaustion, Halt};
use crate::constraint::Union;
use crate::profile::{self, Sign};
use crate::query::{Answer, Outcome, ResultFile, Soundness, read_result};
use crate::text::{Source, truncate};

/// Starts the message of a refusal that is about the command line.
const BAD_USAGE: &str = "bad usage: ";

impl Outcome {
    pub(super) fn bad_usage(message: &str) -> Self {
        Self::Refused(format!("{BAD_USAGE}{message}"))
    }

    /// What IMITATOR said, if it refused its command line and so never looked at the model.
    pub(crate) fn usage_error(&self) -> Option<&str> {
        let Self::Refused(message) = self else { return None };
        message.strip_prefix(BAD_USAGE)
    }
}

pub fn interpret(ending: Ending, result: Option<&Source>, log: &str) -> Result<Outcome, Halt> {
    let profile = profile::active();
    let shows = |sign| profile.shows(sign, log);
    let code = match ending {
        _ if log.contains("No space left on device") => {
            return Err(Halt::Broken("the disk that holds the scratch folder is full".into()));
        }
        Ending::TimedOut | Ending::Signalled(Signal::SIGXCPU) => return Ok(Outcome::Unfinished),
        // A model on which the analysis diverges ends so, given time.
        _ if Exhaustion::of(ending, log).is_some() => return Ok(Outcome::Unfinished),
        Ending::Signalled(signal) => return Ok(Outcome::Crashed(format!("killed by {signal}"))),
        Ending::Exited(code) => code,
    };
    if let Some(message) = matches!(code, 1 | 2).then(|| usage_error(log)).flatten() {
        return Ok(Outcome::bad_usage(&message));
    }
    let warned = shows(Sign::Unsound);
    Ok(match (code, result.map(read_result)) {
        (0, Some(Ok(ResultFile::Answered { answer, .. }))) => Outcome::Answered(Answer { warned, ..answer }),
        // A claim like any other: that no valuation has an initial state.
        (_, Some(Ok(ResultFile::Error(error)))) if profile.shows(Sign::NoInitialState, &error) => {
            Outcome::Answered(Answer { set: Union::default(), soundness: Soundness::Exact, warned })
        }
        (1 | 2, None) if let Some(exception) = profile.sign(Sign::SyntaxError, log) => {
            Outcome::Refused(format!("syntax error ({exception})"))
        }
        _ if shows(Sign::NotImplemented) => Outcome::Refused(complaint(log)),
        _ if shows(Sign::InternalError) || shows(Sign::Uncaught) => Outcome::Crashed(complaint(log)),
        (_, Some(Ok(ResultFile::Error(error)))) => Outcome::Refused(if shows(Sign::Error) {
            complaint(log)
        } else {
            truncate(&crate::text::printable(&error), 300)
        }),
        (0, Some(Err(error))) if error.to_string().contains("than the limit") => Outcome::Unfinished,
        (0, Some(Err(_))) => Outcome::Crashed("its result file is incomplete or unreadable".into()),
        (0, None) => Outcome::Crashed("it exits without a result file".into()),
        (1 | 2, _) if shows(Sign::Error) => Outcome::Refused(complaint(log)),
        _ => Outcome::Crashed(format!("it exits with status {code}")),
    })
}

/// The complaint about the command line. OCaml's own start with the binary's path, which differs between builds.
fn usage_error(log: &str) -> Option<String> {
    if profile::active().shows(Sign::InternalError, log) {
        return None;
    }
    let from_ocaml = |line: &str| {
        let start = ["unknown option", "wrong argument '"].iter().find_map(|start| line.find(start));
        let start = start.or_else(|| line.find("option '").filter(|_| line.contains("needs an argument")))?;
        Some(truncate(line.get(start..)?.trim(), 300))
    };
    let shows_usage =
        || profile::active().shows(Sign::Error, log) && log.lines().any(|line| line.starts_with("Usage: "));
    log.lines().find_map(from_ocaml).or_else(|| shows_usage().then(|| complaint(log)))
}

/// The first error message in the output.
pub(super) fn complaint(log: &str) -> String {
    let profile = profile::active();
    let error = log.lines().find_map(|line| Some(line.split_once(profile.sign(Sign::Error, line)?)?.1));
    let other = || log.lines().find_map(|line| line.get(line.find(profile.sign(Sign::Uncaught, line)?)?..));
    truncate(error.or_else(other).unwrap_or("an internal error").trim(), 300)
}

#[cfg(test)]
mod tests {
    use super::*;

    const USAGE: &str = "Usage: ./imitator model.imi [property.prop] [options]\n  -acyclic  Test\n";

    fn outcome(code: i32, log: &str) -> Outcome {
        interpret(Ending::Exited(code), None, log).unwrap()
    }

    #[test]
    fn a_bad_command_line_is_a_usage_error() {
        for (code, start, message) in [
            (2, "./imitator: ", "option '-merge' needs an argument."),
            (2, "./imitator: ", "wrong argument 'x'; option '-depth-limit' expects an integer."),
            (2, "./imitator: ", "unknown option '-foo'."),
            (1, " *** ERROR: ", "The merge heuristic `zz` is not valid."),
        ] {
            assert_eq!(outcome(code, &format!("{start}{message}\n{USAGE}")).usage_error(), Some(message));
        }
    }

    #[test]
    fn a_refused_model_is_no_usage_error() {
        let refused = outcome(1, " *** ERROR: The variable `ghost` is not declared.\n");
        assert!(matches!(refused, Outcome::Refused(_)) && refused.usage_error().is_none());
    }

    #[test]
    fn of_the_uncaught_exceptions_only_a_syntax_error_is_a_refusal() {
        let uncaught = |name: &str| {
            outcome(1, &format!(" *** ERROR: Fatal exception `{name}`.\nPlease (politely) insult the developers.\n"))
        };
        let refused = uncaught("Lib.ModelParser.MenhirBasics.Error");
        assert!(matches!(refused, Outcome::Refused(_)) && refused.usage_error().is_none());
        assert!(matches!(uncaught("Not_found"), Outcome::Crashed(_)));
    }
}
