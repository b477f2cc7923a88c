//! A finding's cause: what its fault does, and which failures share it.

mod feature;
mod group;
mod remedy;
mod severity;
mod signature;
mod title;

pub use feature::Feature;
pub use group::{Cause as Anchor, Lineage, group};
pub(crate) use group::{Cause, Member, name_causes, needs_broken_option};
pub(crate) use severity::Severity;
pub use signature::{CauseId, Family, Signature};
pub(crate) use signature::{LACKING, SUBJECT, WEAKER_LABEL};
pub(crate) use title::{compose as compose_title, fits as title_fits, shorten as shorten_title};
