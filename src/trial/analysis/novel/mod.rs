//! Options that are new in `-help`, tried before anyone has described them.

mod find;
mod supply;
mod trial;

pub(super) use supply::supply;
pub(crate) use trial::Undeclared;
pub(super) use trial::open;
