//! Programs in the whole modelling language, valid and invalid.

use super::{AnyTrial, CodedCheck, Stored};
use crate::subject::Job;
use crate::text::Diagnostic;

pub(super) const CHECKS: &[CodedCheck] = &[];

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(_stored: &Stored, _job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    None
}
