//! The gate in a repository of IMITATOR's shape.
