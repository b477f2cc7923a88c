//! How imigate ends.

use super::console;
use crate::corpus::ManageError;
use crate::files::WriteError;
use crate::github::ApiError;
use crate::record::Gate;
use crate::subject::Halt;
use crate::text::Diagnostic;

/// Every exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Exit {
    Pass = 0,
    /// The gate fails, the answer is wrong, or the results differ.
    Fail = 1,
    /// Bad usage, configuration or input.
    BadInput = 2,
    /// It could not test, write its reports, or reach GitHub.
    Untested = 3,
    /// Under `--bisect`, it could not test: `git bisect run` then skips the commit.
    Skip = 125,
}

impl From<Gate> for Exit {
    fn from(gate: Gate) -> Self {
        match gate {
            Gate::Pass => Self::Pass,
            Gate::Fail => Self::Fail,
            Gate::BadInput => Self::BadInput,
            Gate::Untested => Self::Untested,
        }
    }
}

pub struct Problem {
    pub exit: Exit,
    pub message: String,
}

pub type Outcome<T = Exit> = Result<T, Problem>;

impl Problem {
    pub fn bad_input(message: impl ToString) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }

    pub fn untested(message: impl ToString) -> Self {
        Self { exit: Exit::Untested, message: message.to_string() }
    }

    pub fn report(self) -> Exit {
        console::warn(&format!("error: {}", self.message));
        self.exit
    }
}

impl From<Diagnostic> for Problem {
    fn from(error: Diagnostic) -> Self {
        Self::bad_input(error)
    }
}

impl From<Halt> for Problem {
    fn from(error: Halt) -> Self {
        Self::untested(error)
    }
}

impl From<WriteError> for Problem {
    fn from(error: WriteError) -> Self {
        if error.is_refusal() { Self::bad_input(error) } else { Self::untested(error) }
    }
}

impl From<ApiError> for Problem {
    fn from(error: ApiError) -> Self {
        Self::untested(error)
    }
}

impl From<ManageError> for Problem {
    fn from(error: ManageError) -> Self {
        match error {
            ManageError::Input(error) => error.into(),
            ManageError::Write(error) => error.into(),
        }
    }
}
