//! Bounds on what imigate reads. Each is far above real use, and keeps a refusal quick.

/// Bytes in a model, property, result, witness or configuration file.
pub const FILE_BYTES: u64 = 4 << 20;
/// Bytes in a run record, which holds every witness of its run.
pub const RECORD_BYTES: u64 = 64 << 20;
/// Depth of one expression.
pub const NESTING: usize = 200;
/// Files that one model includes, directly or not.
pub const INCLUDES: usize = 64;
/// Convex parts of one answer.
pub const DISJUNCTS: usize = 5_000;
/// Comparisons in one convex part, and terms in one comparison.
pub const CONJUNCTS: usize = 1_000;
/// Digits in one number.
pub const DIGITS: usize = 200;
/// Locations and transitions of one model, together.
pub const MODEL_PARTS: usize = 50_000;
/// Work in one comparison of sets, counted in atoms handed to the solver.
pub const COMPARISON_WORK: usize = 10_000_000;
