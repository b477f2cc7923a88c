//! Builds that are broken, and must not pass.
