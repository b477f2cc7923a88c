//! A CI gate for IMITATOR, the model checker for parametric timed automata.
//!
//! It generates small models, proves an answer wrong, shrinks the model, and reports each cause once.
//! `docs/architecture.md` shows how the modules fit together.

pub mod builtin;
pub mod campaign;
pub mod check;
pub mod cli;
pub mod config;
pub mod constraint;
pub mod corpus;
mod coverage;
pub mod files;
pub mod format;
pub mod generate;
pub mod github;
mod language;
pub mod limits;
pub mod model;
mod profile;
mod program;
pub mod query;
pub mod record;
pub mod referee;
pub mod report;
pub mod shrink;
pub mod subject;
pub mod text;
mod timing;
pub mod triage;
mod trial;
mod words;
