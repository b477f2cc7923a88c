//! Moved to `single::report`.
