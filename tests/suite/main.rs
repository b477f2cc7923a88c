//! All tests, in one binary so that they link once. None needs IMITATOR or the network.
//!
//! Those marked `ignore` are measurements, or need the binary that `IMITATOR` names.

mod action;
mod adoption;
mod analyses;
mod bad_files;
mod baseline;
mod checks;
mod commands;
mod constraint;
mod container;
mod corpus;
mod coverage;
mod documents;
mod driver;
mod examples;
mod formats;
mod fuzz;
mod gate;
mod generator;
mod language;
mod measurements;
mod misbehaviour;
mod novel;
mod profile;
mod reader;
mod real;
mod referee;
mod repairs;
mod reports;
mod shrinker;
mod support;
mod tracker;
mod triage;
mod user_reports;
mod verdict;
