//! A finding's cause, and whether it is new.

mod feature;
mod group;
mod signature;

pub use feature::Feature;
pub use group::{Anchor, Lineage, group};
pub use signature::{CauseId, Family, Signature};
