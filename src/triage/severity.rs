//! How much a bug matters, by what its evidence shows.

use serde::{Deserialize, Serialize};

use super::{SUBJECT, Signature};
use crate::query::Options;

/// The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Severity {
    Regression,
    /// Under the default options, and with no warning.
    WrongAnswer,
    WrongWithOption,
    /// Or a refusal or a hang, on valid input.
    Crash,
    /// Invalid input gets no proper error.
    UglyError,
    Warned,
}

impl Severity {
    /// That of a bug which is no regression. `options` are those of the command that shows it.
    pub fn of(signature: &Signature, options: &Options, input_is_valid: bool) -> Self {
        // An export is no part of a witness's options, and is named as the part under test.
        let exports = signature.options.iter().any(|need| need.trim_start_matches(SUBJECT).starts_with('-'));
        let steers = options.flags().iter().any(|flag| !flag.is_neutral() && flag.name != "-verbose");
        if signature.warned {
            Self::Warned
        } else if !input_is_valid {
            Self::UglyError
        } else if !signature.fault.has_valuation() {
            Self::Crash
        } else if exports || steers {
            Self::WrongWithOption
        } else {
            Self::WrongAnswer
        }
    }

    /// For labels and tables.
    pub fn word(self) -> &'static str {
        match self {
            Self::Regression => "regression",
            Self::WrongAnswer => "wrong-answer",
            Self::WrongWithOption => "wrong-with-option",
            Self::Crash => "crash",
            Self::UglyError => "ugly-error",
            Self::Warned => "warned",
        }
    }

    /// What stands above a list of such bugs.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Regression => "Regressions",
            Self::WrongAnswer => "Wrong answers under the default options",
            Self::WrongWithOption => "Wrong answers that need an option",
            Self::Crash => "Crashes and refusals on valid input",
            Self::UglyError => "Invalid input without a proper error",
            Self::Warned => "Cases that IMITATOR warns of",
        }
    }

    /// Whether such a bug gets an issue of its own without anyone asking.
    pub fn deserves_an_issue(self) -> bool {
        self <= Self::Crash
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Fault;
    use crate::triage::Family;

    fn signature(fault: Fault, needs: &[&str]) -> Signature {
        let options = needs.iter().map(|need| (*need).to_owned()).collect();
        let (analysis, features) = (Family::Game, Default::default());
        Signature { analysis, fault, law: None, options, warned: false, cure: None, features }
    }

    #[test]
    fn each_kind_of_evidence_has_its_severity() {
        let warned = Signature { warned: true, ..signature(Fault::TooMuch, &["-ih"]) };
        for (signature, options, valid, expected) in [
            (signature(Fault::TooMuch, &[]), "", true, Severity::WrongAnswer),
            (signature(Fault::TooLittle, &["a queue"]), "-no-var-autoremove", true, Severity::WrongAnswer),
            (signature(Fault::TooMuch, &["-merge yes"]), "-merge yes", true, Severity::WrongWithOption),
            (signature(Fault::TooMuch, &["in #exemplify"]), "-merge none", true, Severity::WrongWithOption),
            (signature(Fault::Disagreement, &["in -imi2Jani"]), "", true, Severity::WrongWithOption),
            (signature(Fault::crash("Not_found"), &["-merge yes"]), "-merge yes", true, Severity::Crash),
            (signature(Fault::Refusal, &[]), "", true, Severity::Crash),
            (signature(Fault::crash("Not_found"), &[]), "", false, Severity::UglyError),
            (signature(Fault::TooMuch, &[]), "", false, Severity::UglyError),
            (warned, "-ih", true, Severity::Warned),
        ] {
            assert_eq!(Severity::of(&signature, &options.parse().unwrap(), valid), expected, "{signature:?}");
        }
    }
}
