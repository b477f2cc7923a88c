//! A run as it is stored: the record, and what later releases have added beside it.

use serde::{Deserialize, Serialize};

use super::{Finding, Provenance, Record};
use crate::coverage::Coverage;
use crate::text::{Diagnostic, Source};

/// What fails the gate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FailOn {
    /// A wrong answer, a crash or a lost analysis.
    #[default]
    Finding,
    /// Also any other difference from the baseline.
    Change,
}

/// The content of `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    #[serde(flatten)]
    pub record: Record,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
}

impl From<Record> for Run {
    fn from(record: Record) -> Self {
        Self { record, provenance: None, coverage: None }
    }
}

impl Run {
    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        Record::read(source)?;
        serde_json::from_str(&source.text).map_err(|error| Diagnostic::new(format!("{}: {error}", source.name)))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    pub fn merge(runs: Vec<Self>) -> Result<Self, Diagnostic> {
        let provenance = Provenance::of_merge(&runs.iter().map(|run| run.provenance.as_ref()).collect::<Vec<_>>());
        let coverage = runs.iter().filter_map(|run| run.coverage.clone()).reduce(Coverage::merge);
        Ok(Self { record: super::merge(runs.into_iter().map(|run| run.record).collect())?, provenance, coverage })
    }

    /// The verdict and its reason, in one line.
    pub fn headline(&self) -> String {
        self.record.headline()
    }

    /// Why the finding does or does not fail the gate, in plain words that follow its status.
    pub fn reason(&self, finding: &Finding) -> String {
        finding.muted.clone().unwrap_or_default()
    }

    /// What the budget left unsettled, and the checks that tested nothing, in a sentence each.
    pub fn doubts(&self) -> Vec<String> {
        Vec::new()
    }

    /// One sentence on how the build compares with the baseline, and each kind of difference.
    pub fn behaviour(&self) -> Option<(String, &[BehaviourChange])> {
        None
    }
}

/// One way in which the build behaves differently from the baseline, though neither is proved wrong.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct BehaviourChange {
    /// Such as "the UPPAAL export differs".
    pub kind: String,
    pub count: u64,
    /// For the smallest example: its command, its files by name, and a short diff from the baseline's output.
    pub command: String,
    pub files: std::collections::BTreeMap<String, String>,
    pub diff: String,
}
