//! A user's files, as they were written.

use super::{AnyTrial, Stored};
use crate::subject::Job;
use crate::text::Diagnostic;

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(_stored: &Stored, _job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    None
}
