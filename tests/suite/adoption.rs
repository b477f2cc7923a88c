//! The gate in a repository of IMITATOR's shape.

mod baseline;
mod days;
mod step;
mod trust;
