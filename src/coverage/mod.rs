//! Which of IMITATOR's source lines a run executed.
//!
//! A *site* is a call, a raise or an allocation in its machine code. OCaml keeps the file, the line and the function
//! of each for backtraces, also in a stripped binary.

mod change;
mod diff;
mod frames;
mod image;
mod lines;
mod meter;
mod patch;
mod sites;
mod stored;
#[cfg(test)]
pub(crate) mod synthetic;
mod table;

pub(crate) use diff::Diff;
pub(crate) use lines::Lines;
pub(crate) use meter::Meter;
pub(crate) use patch::Patch;
pub(crate) use sites::Sites;
pub(crate) use stored::{Coverage, Pointer};
