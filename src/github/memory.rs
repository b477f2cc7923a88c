//! What the tracker remembers of causes, whether or not they have an issue. The overview carries it, hidden.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::{Deserialize, Serialize};

use crate::corpus::{Corpus, Status, Witness};
use crate::format::{Format, Header};
use crate::record::{Finding, Rank, Regression};
use crate::triage::{CauseId, Severity};

/// Of the memory once it is unpacked.
const MOST_BYTES: u64 = 8 << 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Memory {
    pub format: Format,
    /// The newest commit that it speaks for.
    pub commit: Option<String>,
    /// The latest workflow runs that have been published.
    pub runs: Vec<u64>,
    pub causes: BTreeMap<CauseId, Note>,
}

/// What is remembered of one cause.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Note {
    pub title: String,
    /// That of its witnesses. `None` if no run has shown them to the tracker.
    pub rank: Option<Rank>,
    pub state: Standing,
    pub issue: Option<u64>,
    pub muted: Option<String>,
    /// What the corpus calls its witness.
    pub name: Option<String>,
    /// Where the corpus lacks the cause and it has no issue: its witness, and the workflow run that found it.
    pub witness: Option<Witness>,
    pub found_in: Option<u64>,
    /// It was not there when the overview began, so it may be a regression that no baseline saw.
    pub recent: bool,
    pub regression: Option<Regression>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Standing {
    Fails,
    /// Its witnesses pass, and it shows on another model.
    Masked,
    #[default]
    NoVerdict,
    Fixed(Fix),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Fix {
    /// The first and the last commit on which it was seen to be fixed.
    pub first: Option<String>,
    pub last: Option<String>,
    /// In seconds since 1970.
    pub since: Option<u64>,
    /// The short digests of the witnesses that passed. One that a later corpus adds has never been seen to.
    pub witnesses: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Damaged,
    /// With the message that says so.
    Newer(String),
}

impl Note {
    pub fn fix(&self) -> Option<&Fix> {
        if let Standing::Fixed(fix) = &self.state { Some(fix) } else { None }
    }

    pub fn severity(&self) -> Option<Severity> {
        self.regression.as_ref().map(|_| Severity::Regression).or(self.rank.map(|rank| rank.severity))
    }

    /// Sorts the worst first.
    pub fn order(&self) -> impl Ord + use<> {
        (self.severity().is_none(), self.severity(), self.rank, self.title.clone())
    }
}

impl Memory {
    pub fn of(&self, finding: &Finding) -> Option<&Note> {
        [&finding.id].into_iter().chain(&finding.aliases).find_map(|id| self.causes.get(id))
    }

    /// Marks the witnesses that were seen to pass as fixed, as far as their fix `counts`.
    pub fn mark_fixed(&self, corpus: &mut Corpus, counts: impl Fn(&Fix) -> bool) {
        let fixes = self.causes.values().filter_map(Note::fix).filter(|fix| counts(fix));
        let passed: BTreeSet<&str> = fixes.flat_map(|fix| &fix.witnesses).map(String::as_str).collect();
        let witnesses = corpus.entries.iter_mut().filter_map(|entry| entry.content.as_mut().ok());
        for (witness, _) in witnesses.filter(|(witness, _)| passed.contains(witness.digest().short())) {
            witness.manifest.status = Status::Fixed;
        }
    }

    pub fn encode(&self) -> String {
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::default());
        // Writing to memory does not fail.
        let _ = packer.write_all(&serde_json::to_vec(self).unwrap_or_default());
        STANDARD.encode(packer.finish().unwrap_or_default())
    }

    /// At most `room` characters. The least severe causes that carry a witness go first; a search meets them again.
    pub fn trimmed(mut self, room: usize) -> Self {
        while self.encode().len() > room {
            let least = self.causes.iter().max_by_key(|(_, note)| (note.witness.is_some(), note.order()));
            let Some(cause) = least.map(|(cause, _)| cause.clone()) else { break };
            self.causes.remove(&cause);
        }
        self
    }

    pub fn decode(encoded: &str) -> Result<Self, Unreadable> {
        let (packed, mut json) = (STANDARD.decode(encoded).map_err(|_| Unreadable::Damaged)?, Vec::new());
        DeflateDecoder::new(&packed[..]).take(MOST_BYTES).read_to_end(&mut json).map_err(|_| Unreadable::Damaged)?;
        let json: serde_json::Value = serde_json::from_slice(&json).map_err(|_| Unreadable::Damaged)?;
        Header::deserialize(&json).map_err(|error| Unreadable::Newer(error.to_string()))?;
        Self::deserialize(&json).map_err(|_| Unreadable::Damaged)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn carrying_the_corpus() -> Memory {
        let note = |witness: &Witness| Note {
            rank: Some(witness.rank()),
            witness: Some(witness.clone().without_original()),
            ..Note::default()
        };
        let causes = Corpus::shipped().witnesses().take(12).map(|one| (one.digest(), note(one))).collect();
        Memory { causes, ..Memory::default() }
    }

    #[test]
    fn a_memory_reads_back_and_damage_is_told() {
        let encoded = carrying_the_corpus().encode();
        assert_eq!(Memory::decode(&encoded), Ok(carrying_the_corpus()));
        for damaged in ["", "!", &encoded[..400], &encoded[4..]] {
            assert_eq!(Memory::decode(damaged), Err(Unreadable::Damaged));
        }
    }

    #[test]
    fn a_full_memory_forgets_the_least_severe_first() {
        let whole = carrying_the_corpus();
        let kept = whole.clone().trimmed(3_000);
        let lost = whole.causes.iter().filter(|(cause, _)| !kept.causes.contains_key(cause));
        let worst_lost = lost.map(|(_, note)| note.rank).min().unwrap();
        assert!(kept.encode().len() <= 3_000 && !kept.causes.is_empty());
        assert!(kept.causes.values().all(|note| note.rank <= worst_lost));
    }
}
