//! A small parametric reachability checker with IMITATOR's command line, for `demo` and the tests.

mod command;
mod zones;

pub use command::main;
pub use zones::{Failure, Settings, solve};

/// A fault that can be switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Planted {
    /// Reads `<` and `>` in guards as `<=` and `>=`.
    DroppedStrictBound,
    /// Discards a new zone that contains an old one, instead of one that an old one contains.
    ReversedSubsumption,
    /// Lets time pass without regard to the invariant.
    ForgottenInvariant,
    /// Fails on an edge that updates two clocks.
    Crash,
    /// Never finishes with an edge from a location to itself.
    Hang,
}
