//! Remedies: options that switch an optimisation off or another strategy on.
//! The first that makes a wrong answer right is its cure, and points at the code at fault.

use super::{Family, Feature, Signature};
use crate::check::Fault;
use crate::query::Options;

struct Remedy {
    family: Family,
    options: &'static str,
    /// What it switches off can only lose valuations, so curing an answer with too many would be chance.
    only_loses: bool,
    /// What it switches off can only matter on a case with this.
    needs: Option<Feature>,
}

const fn remedy(family: Family, options: &'static str) -> Remedy {
    Remedy { family, options, only_loses: false, needs: None }
}

const REMEDIES: [Remedy; 9] = [
    remedy(Family::Reachability, "-merge none"),
    remedy(Family::Reachability, "-comparison equality"),
    remedy(Family::Reachability, "-no-cumulative-pruning"),
    remedy(Family::Deadlock, "-merge none"),
    remedy(Family::Deadlock, "-comparison equality"),
    remedy(Family::Cycle, "-cycle-algo BFS"),
    remedy(Family::Cycle, "-no-subsumption"),
    Remedy { only_loses: true, needs: Some(Feature::Deadline), ..remedy(Family::Game, "-no-coverage-pruning") },
    Remedy { only_loses: true, ..remedy(Family::Game, "-PTG-propagate") },
];

/// Every remedy, for asking a binary which it has.
pub(crate) fn all_remedies() -> impl Iterator<Item = Options> {
    REMEDIES.iter().filter_map(|remedy| remedy.options.parse().ok())
}

impl Signature {
    /// The options worth trying as cures.
    pub fn remedies(&self) -> Vec<Options> {
        let applies = |remedy: &&Remedy| {
            remedy.family == self.analysis
                && !self.warned
                && (self.fault == Fault::TooLittle || self.fault == Fault::TooMuch && !remedy.only_loses)
                && remedy.needs.is_none_or(|feature| self.features.contains(&feature))
        };
        REMEDIES.iter().filter(applies).filter_map(|remedy| remedy.options.parse().ok()).collect()
    }
}
