//! The order of bugs in every report: the worst first.

use serde::{Deserialize, Serialize};

use super::{Finding, FindingStatus};
use crate::corpus::Witness;
use crate::triage::{Family, Lineage, Severity};

/// The stored kind of a trial whose model the manual forbids.
const INVALID_INPUT: &str = "invalid-program";

/// Sorts the worst first. Within a severity, an answer that claims to be exact misleads most, and every analysis
/// builds on reachability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Rank {
    pub severity: Severity,
    inexact: bool,
    analysis: Family,
}

impl Witness {
    /// The kind of its trial. `None` for a plain case.
    pub(crate) fn kind(&self) -> Option<String> {
        Some(self.trial_file()?.ok()?.kind)
    }

    pub(crate) fn has_valid_input(&self) -> bool {
        self.kind().is_none_or(|kind| kind != INVALID_INPUT)
    }

    pub(crate) fn rank(&self) -> Rank {
        let (signature, shown) = (&self.manifest.signature, self.manifest.commands.last());
        let options = shown.map(|command| command.options.clone()).unwrap_or_default();
        Rank {
            severity: Severity::of(signature, &options, self.has_valid_input()),
            inexact: !shown.is_some_and(|command| command.said.ends_with("(exact)")),
            analysis: signature.analysis,
        }
    }
}

impl Finding {
    /// Whether the change under test brought it.
    pub(crate) fn is_introduced(&self) -> bool {
        self.status.fails_gate() && self.lineage == Lineage::Introduced
    }

    /// Whether an earlier build is known to have got it right.
    pub(crate) fn is_regression(&self) -> bool {
        self.status == FindingStatus::Regressed || self.is_introduced()
    }

    /// That of its worst witness.
    pub(crate) fn rank(&self) -> Rank {
        let least = Rank { severity: Severity::Warned, inexact: true, analysis: Family::InverseMethod };
        let worst = self.witnesses.iter().map(Witness::rank).min().unwrap_or(least);
        if self.is_regression() { Rank { severity: Severity::Regression, ..worst } } else { worst }
    }
}
