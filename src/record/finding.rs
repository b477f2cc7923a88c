//! What a run has to say about causes and witnesses.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::check::CheckName;
use crate::corpus::{Manifest, Status, Witness};
use crate::triage::{CauseId, Lineage};

/// The plainest witness, the smallest, and a different one.
const MOST_WITNESSES: usize = 3;

/// The most urgent comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FindingStatus {
    New,
    Regressed,
    Flaky,
    Known,
}

impl FindingStatus {
    pub fn fails_gate(self) -> bool {
        matches!(self, Self::New | Self::Regressed)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Regressed => "regressed",
            Self::Flaky => "flaky",
            Self::Known => "known",
        }
    }
}

/// One cause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub id: CauseId,
    /// The identities of causes that were merged into this one.
    pub aliases: Vec<CauseId>,
    /// The first check that met it.
    pub check: CheckName,
    pub status: FindingStatus,
    pub lineage: Lineage,
    /// Whether the corpus gave it its identity.
    pub in_corpus: bool,
    pub muted: Option<String>,
    pub title: String,
    /// Its folder, relative to the run.
    pub witness: String,
    pub locations: usize,
    pub transitions: usize,
    /// How many models the check had seen. 0 if only the replay of the corpus met it.
    pub first_model: u64,
    pub first_seconds: f64,
    /// The failures of random models that were put down to it.
    pub hits: u64,
    /// The plainest comes first. Never empty.
    pub witnesses: Vec<Witness>,
}

impl Finding {
    /// Takes in another finding of the same cause.
    pub fn absorb(&mut self, other: Self) {
        let sooner = if other.check == self.check {
            other.first_model < self.first_model
        } else {
            other.first_seconds < self.first_seconds
        };
        if other.first_model > 0 && (self.first_model == 0 || sooner) {
            (self.check, self.first_model, self.first_seconds) = (other.check, other.first_model, other.first_seconds);
        }
        self.hits = self.hits.saturating_add(other.hits);
        self.in_corpus |= other.in_corpus;
        self.muted = self.muted.take().or(other.muted);
        self.aliases.extend(other.aliases);
        // A witness that comes and goes adds nothing beside one that always fails.
        match (self.status == FindingStatus::Flaky, other.status == FindingStatus::Flaky) {
            (false, true) => {}
            (true, false) => {
                (self.status, self.lineage, self.witnesses) = (other.status, other.lineage, other.witnesses)
            }
            // Nor does one that passes the gate, beside one that fails it.
            _ if self.status.fails_gate() && !other.status.fails_gate() => {}
            _ if other.status.fails_gate() && !self.status.fails_gate() => {
                (self.status, self.lineage, self.witnesses) = (other.status, other.lineage, other.witnesses)
            }
            _ => {
                (self.status, self.lineage) = (self.status, self.lineage).min((other.status, other.lineage));
                self.witnesses.extend(other.witnesses);
            }
        }
    }

    /// Picks the witnesses to keep, and derives the fields that describe the first.
    pub fn settle(&mut self) {
        self.aliases.sort();
        self.aliases.dedup();
        // A witness that explains this cause, the worst of them, and then one that needs the least, shows the fault
        // at its plainest. The smallest, if it is another, comes next.
        let plainness = |witness: &Witness| {
            let Manifest { reason, cause, signature, .. } = &witness.manifest;
            let explained = (reason.is_some() && *cause == self.id).then(|| witness.rank().severity);
            (explained.is_none(), explained, signature.demands(), signature.features.len())
        };
        self.witnesses.sort_by_cached_key(|witness| (witness.bulk(), witness.original().is_none(), witness.digest()));
        if let Some(plainest) = (0..self.witnesses.len()).min_by_key(|&at| plainness(&self.witnesses[at])) {
            self.witnesses[..=plainest].rotate_right(1);
        }
        let mut seen = Vec::new();
        self.witnesses.retain(|witness| {
            let different = !seen.contains(&witness.manifest.signature);
            seen.push(witness.manifest.signature.clone());
            different
        });
        self.witnesses.truncate(MOST_WITNESSES);
        for witness in &mut self.witnesses {
            (witness.manifest.cause, witness.manifest.status) = (self.id.clone(), Status::Open);
        }
        self.witness = format!("findings/{}", self.id);
        if let Some((witness, size)) = self.witnesses.first().and_then(|witness| Some((witness, witness.size()?))) {
            (self.title, self.locations, self.transitions) =
                (witness.manifest.title.clone(), size.locations, size.transitions);
        }
    }
}

/// One finding for each identity.
pub fn by_cause(findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut causes: BTreeMap<CauseId, Finding> = BTreeMap::new();
    for finding in findings {
        match causes.get_mut(&finding.id) {
            Some(known) => known.absorb(finding),
            None => drop(causes.insert(finding.id.clone(), finding)),
        }
    }
    causes.values_mut().for_each(Finding::settle);
    causes.into_values().collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReplayResult {
    Damaged,
    Fails,
    /// It fails in some runs only.
    Flaky,
    /// A time-out, for one. Never a fix.
    Inconclusive,
    /// The binary does not accept the witness.
    Unsupported,
    Passes,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Replay {
    pub name: String,
    /// These three are missing for a damaged witness.
    pub cause: Option<CauseId>,
    pub digest: Option<CauseId>,
    pub status: Option<Status>,
    pub result: ReplayResult,
    pub detail: String,
}

impl Replay {
    pub fn guards_a_fix(&self) -> bool {
        self.status == Some(Status::Fixed)
    }

    /// An open witness that no longer fails.
    pub fn is_good_news(&self) -> bool {
        self.status == Some(Status::Open) && self.result == ReplayResult::Passes
    }
}

/// Answers of one analysis that differ from the baseline's, with an example.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub analysis: String,
    pub count: u64,
    pub summary: String,
    pub model: String,
    pub property: String,
    pub options: String,
}

impl Change {
    /// With the witness's last command as its example.
    pub(crate) fn shown_by(witness: &Witness) -> Self {
        let manifest = &witness.manifest;
        let (model, property) = witness.under_test();
        Self {
            analysis: manifest.title.split(' ').next().unwrap_or_default().into(),
            count: 1,
            summary: crate::text::truncate(&manifest.verdict, 600),
            model: model.into(),
            property: property.unwrap_or_default().into(),
            options: manifest.commands.last().map(|command| command.options.to_string()).unwrap_or_default(),
        }
    }

    /// Counts it with the others of its analysis. The first example stays.
    pub fn add_to(self, changes: &mut Vec<Self>) {
        match changes.iter_mut().find(|known| known.analysis == self.analysis) {
            Some(known) => known.count = known.count.saturating_add(self.count),
            None => changes.push(self),
        }
    }
}
