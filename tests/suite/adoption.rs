//! The gate in a repository of IMITATOR's shape.

mod baseline;
mod days;
mod failures;
mod month;
mod step;
mod trust;
