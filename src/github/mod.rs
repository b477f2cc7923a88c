//! The issue tracker: a pure plan from a record and the existing issues, and a client that carries it out.

mod authority;
mod builds;
mod client;
mod history;
mod issue;
mod marker;
mod plan;
mod survey;
mod tracker;
pub mod workflow;

pub(crate) use authority::{Age, Authority, tested_commit};
pub(crate) use builds::Build;
pub use client::{ApiError, Connection, Repository, Token};
pub(crate) use history::{ChangedFile, unified_diff};
pub(crate) use issue::Listing;
pub use issue::{Issue, Issues};
pub use marker::{Marker, compose, title};
pub use plan::{Action, Policy, plan};
pub(crate) use survey::Survey;
pub use tracker::Tracker;
