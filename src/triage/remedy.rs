//! Remedies: options that switch an optimisation off or another strategy on.
//! The first that makes a wrong answer right is its cure, and points at the code at fault.

use serde::Serialize;

use super::Signature;
use crate::check::Fault;
use crate::profile::{self, Remedy};
use crate::query::Options;

fn is_named(value: impl Serialize, name: &str) -> bool {
    serde_json::to_value(value).is_ok_and(|own| own == name)
}

impl Signature {
    /// The options worth trying as cures.
    pub fn remedies(&self) -> Vec<Options> {
        let applies = |remedy: &&Remedy| {
            is_named(self.analysis, &remedy.family)
                && !self.warned
                && (self.fault == Fault::TooLittle || self.fault == Fault::TooMuch && !remedy.only_loses)
                && remedy.needs.as_ref().is_none_or(|need| self.features.iter().any(|own| is_named(own, need)))
        };
        profile::active().remedies.iter().filter(applies).filter_map(|remedy| remedy.options.parse().ok()).collect()
    }
}
