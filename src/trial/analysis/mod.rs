//! Every analysis with every option, and all that it prints.

mod difference;

pub(crate) use difference::{Difference, differences};

use super::{AnyTrial, CodedCheck, Stored};
use crate::subject::Job;
use crate::text::Diagnostic;

pub(super) const CHECKS: &[CodedCheck] = &[];

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(_stored: &Stored, _job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    None
}
