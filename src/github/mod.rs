//! The issue tracker: a pure plan from a record and the existing issues, and a client that carries it out.

mod client;
mod issue;
mod marker;
mod plan;
mod tracker;
pub mod workflow;

pub use client::{ApiError, Connection, Repository, Token};
pub use issue::{Issue, Issues};
pub use marker::{Marker, compose, title};
pub use plan::{Action, Policy, plan};
pub use tracker::Tracker;
