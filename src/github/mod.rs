//! The issue tracker: a pure plan from a record and the existing issues, and a client that carries it out.

mod authority;
mod builds;
mod client;
mod diff;
mod history;
mod intake;
mod issue;
mod links;
mod marker;
mod matching;
mod memory;
mod overview;
mod plan;
mod queue;
mod recovery;
mod remember;
mod revisit;
mod survey;
mod tracker;
pub mod workflow;

pub(crate) use authority::{Age, Authority};
pub(crate) use builds::Build;
pub use client::{ApiError, Connection, Repository, Token};
pub(crate) use diff::Changes;
pub(crate) use issue::Listing;
pub use issue::{Issue, Issues};
pub(crate) use links::Links;
pub(crate) use marker::Trust;
pub use marker::{Marker, compose, title};
pub use plan::{Action, Policy, plan};
pub(crate) use survey::{Survey, Upkeep};
pub use tracker::Tracker;
