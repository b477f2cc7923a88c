//! What the corpus and the tracker say about causes.

use serde::{Deserialize, Serialize};

use super::{Observation, Source};
use crate::corpus::{Corpus, Status, Witness};
use crate::triage::{CauseId, Signature};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct KnownWitness {
    pub cause: CauseId,
    pub digest: CauseId,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<CauseId>,
    pub open: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub muted: Option<String>,
    /// A record without evidence has none for the witnesses that passed.
    pub signature: Option<Signature>,
}

impl From<&Witness> for KnownWitness {
    fn from(witness: &Witness) -> Self {
        let manifest = &witness.manifest;
        Self {
            cause: manifest.cause.clone(),
            digest: witness.digest(),
            aliases: manifest.aliases.clone(),
            open: manifest.status == Status::Open,
            muted: manifest.muted.clone(),
            signature: Some(manifest.signature.clone()),
        }
    }
}

/// Sorted, so that no tie between causes depends on the order of reading.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct KnownCauses(Vec<KnownWitness>);

impl FromIterator<KnownWitness> for KnownCauses {
    fn from_iter<I: IntoIterator<Item = KnownWitness>>(witnesses: I) -> Self {
        let mut witnesses: Vec<_> = witnesses.into_iter().collect();
        witnesses.sort();
        witnesses.dedup();
        Self(witnesses)
    }
}

impl From<&Corpus> for KnownCauses {
    fn from(corpus: &Corpus) -> Self {
        corpus.witnesses().map(KnownWitness::from).collect()
    }
}

impl KnownCauses {
    pub fn witnesses(&self) -> &[KnownWitness] {
        &self.0
    }

    pub fn of_cause(&self, cause: &CauseId) -> impl Iterator<Item = &KnownWitness> {
        self.0.iter().filter(move |witness| witness.cause == *cause)
    }

    pub fn muted(&self, cause: &CauseId) -> Option<&str> {
        self.of_cause(cause).find_map(|witness| witness.muted.as_deref())
    }

    /// The witness that the observation is a replay of.
    pub fn replayed(&self, observation: &Observation) -> Option<&KnownWitness> {
        let Source::Replay(digest) = &observation.source else { return None };
        let same = self.0.iter().filter(|witness| witness.digest == *digest);
        same.min_by_key(|witness| (witness.cause != observation.witness.manifest.cause, witness.open))
    }

    /// With `newer` having the last word on each cause that it knows.
    #[must_use]
    pub fn updated(self, newer: Self) -> Self {
        let restated = |own: &KnownWitness| {
            let latest = newer.of_cause(&own.cause).next().unwrap_or(own);
            let replaced = newer.of_cause(&own.cause).any(|new| new.digest == own.digest);
            (!replaced).then(|| KnownWitness { open: latest.open, muted: latest.muted.clone(), ..own.clone() })
        };
        self.0.iter().filter_map(restated).chain(newer.0.iter().cloned()).collect()
    }
}
