//! Where a run took place, which says whether it may change the tracker.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Provenance {
    pub event: String,
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    pub commit: Option<String>,
}

impl Provenance {
    /// That of a merged run, from those of its parts. `None` stands for a run outside a workflow.
    pub fn of_merge(parts: &[Option<&Self>]) -> Option<Self> {
        parts.iter().flatten().next().copied().cloned()
    }
}
