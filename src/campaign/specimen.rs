//! One shrunk failure in the ledger, and where it was met.

use super::balance::Balance;
use crate::check::{CheckName, Side};
use crate::corpus::{Manifest, Status, Witness};
use crate::generate::ModelIndex;
use crate::record::Change;
use crate::triage::Lineage;

/// Where a failure was met.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub check: CheckName,
    /// How many models the check had seen; 0 in a replay.
    pub ordinal: u64,
    pub index: Option<ModelIndex>,
    pub seconds: f64,
    /// The sides of the check, if it wants their answers equal.
    pub rivals: Vec<Side>,
}

impl Sighting {
    pub fn in_corpus(manifest: &Manifest) -> Self {
        let check = manifest.origin.check.clone().unwrap_or_else(|| CheckName("corpus".into()));
        Self { check, ordinal: 0, index: None, seconds: 0.0, rivals: Vec::new() }
    }
}

/// The smallest witness of one signature.
#[derive(Clone, Debug)]
pub struct Specimen {
    pub witness: Witness,
    pub lineage: Lineage,
    pub flaky: bool,
    pub first: Sighting,
    pub hits: u64,
    /// Set for an introduced failure with an old bug at its core. A change that improves its algorithm is excused for it.
    pub uncovered: Option<Change>,
}

impl Specimen {
    /// For a witness of the corpus that fails. One that the baseline passes was fixed, whatever its status says.
    pub fn has_come_back(&self) -> bool {
        self.witness.manifest.status == Status::Fixed || self.lineage == Lineage::Introduced
    }

    /// What comes and goes proves nothing against the change, so it does not take in the change's other failures.
    pub fn proven_lineage(&self) -> Lineage {
        if self.flaky && self.lineage == Lineage::Introduced { Lineage::Unknown } else { self.lineage }
    }

    pub fn is_excused(&self, balance: &Balance) -> bool {
        self.uncovered.is_some() && balance.has_improved(self.witness.manifest.signature.analysis)
    }

    pub fn note(&mut self, sighting: &Sighting) {
        self.hits += 1;
        if self.first.ordinal == 0 || self.first.check == sighting.check && sighting.ordinal < self.first.ordinal {
            self.first = sighting.clone();
        }
    }
}
