//! The causes that a campaign knows: from the corpus, and from its own search.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::balance::Balance;
use super::specimen::{Sighting, Specimen};
use crate::check::Failure;
use crate::corpus::{Manifest, Status};
use crate::record::{Change, Finding, FindingStatus, by_cause};
use crate::shrink::Size;
use crate::triage::{Anchor, CauseId, Feature, Lineage, Signature, group};

/// The share of the time that may go to failures which look known, in case one is not.
const SHARE_FOR_THE_FAMILIAR: f64 = 0.3;

/// What the corpus says about a cause.
#[derive(Default)]
struct Stored {
    aliases: Vec<CauseId>,
    muted: Option<String>,
    open: bool,
}

#[derive(Default)]
pub struct Ledger {
    pub balance: Balance,
    stored: BTreeMap<CauseId, Stored>,
    anchors: Vec<Anchor>,
    /// The witnesses of the corpus that fail on this build.
    replayed: Vec<Specimen>,
    found: BTreeMap<(Signature, Lineage), Specimen>,
    /// By kind of failure, the shrinks that brought no new signature.
    futile: HashMap<(Signature, Lineage), u32>,
}

/// A signature with few of the features, of which an unshrunk model has many by chance.
fn kind(signature: &Signature) -> Signature {
    let telling = [Feature::Deadline, Feature::EntryInvariant];
    Signature {
        features: signature.features.iter().copied().filter(|feature| telling.contains(feature)).collect(),
        ..signature.clone()
    }
}

impl Ledger {
    /// Takes in a witness of the corpus. If it still fails, `failing` is how, with its signature on this build.
    pub fn learn(&mut self, manifest: &Manifest, failing: Option<Specimen>) {
        let stored = self.stored.entry(manifest.cause.clone()).or_default();
        stored.aliases.extend(manifest.aliases.iter().cloned());
        stored.muted = stored.muted.take().or(manifest.muted.clone());
        stored.open |= manifest.status == Status::Open;
        // A known bug never takes in what a change introduced; a regression does.
        let lineage = failing
            .as_ref()
            .map(|specimen| if specimen.has_come_back() { specimen.lineage } else { Lineage::Inherited });
        let alive = lineage.or(manifest.muted.as_ref().map(|_| Lineage::Inherited));
        let now = failing
            .as_ref()
            .map(|specimen| &specimen.witness.manifest.signature)
            .filter(|now| **now != manifest.signature);
        let anchors = [&manifest.signature].into_iter().chain(now).map(|signature| Anchor {
            id: manifest.cause.clone(),
            signature: signature.clone(),
            alive,
        });
        self.anchors.extend(anchors);
        // Workers finish in any order, and ties between causes must not depend on it.
        self.anchors.sort_by(|a, b| a.id.cmp(&b.id));
        self.replayed.extend(failing);
    }

    /// Whether a live cause takes in a failure that has not been shrunk. If so, it counts as a hit.
    pub fn recognise(&mut self, rough: &Signature, lineage: Lineage, sighting: &Sighting) -> bool {
        let stored = Anchor::best(&self.anchors, rough, lineage).filter(|anchor| anchor.alive.is_some());
        let replayed = stored
            .and_then(|anchor| self.replayed.iter_mut().find(|specimen| specimen.witness.manifest.cause == anchor.id));
        let takes = |specimen: &&mut Specimen| {
            !specimen.is_excused(&self.balance)
                && Anchor::would_take(
                    &specimen.witness.manifest.signature,
                    Some(specimen.proven_lineage()),
                    rough,
                    lineage,
                )
        };
        let own =
            self.found.values_mut().filter(takes).max_by_key(|specimen| specimen.witness.manifest.signature.demands());
        replayed.or(own).map(|specimen| specimen.note(sighting)).is_some() || stored.is_some()
    }

    /// Whether some live cause does the same kind of thing, whatever its features and cure.
    pub fn knows_kind(&self, rough: &Signature) -> bool {
        let live = self.anchors.iter().filter(|anchor| anchor.alive.is_some()).map(|anchor| &anchor.signature);
        live.chain(self.found.keys().map(|(signature, _)| signature)).any(|known| known.analysis == rough.analysis)
    }

    /// A failure that no cause takes in is shrunk at once. One that looks known is shrunk while triage has taken
    /// a small `share` of the time, and less often the more such shrinks have been in vain.
    pub fn deserves_shrinking(&self, rough: &Signature, lineage: Lineage, recognised: bool, share: f64) -> bool {
        let futile = f64::from(self.futile.get(&(kind(rough), lineage)).copied().unwrap_or(0));
        match (lineage, recognised) {
            (Lineage::Inherited, _) => {
                share < SHARE_FOR_THE_FAMILIAR / if recognised { 4.0 + futile } else { 1.0 + futile }
            }
            (_, false) => futile < 8.0 || share < SHARE_FOR_THE_FAMILIAR,
            (_, true) => share < SHARE_FOR_THE_FAMILIAR / (1.0 + futile / 2.0),
        }
    }

    /// Whether a shrunk failure has a new signature, or may beat the witness of its own: by having no excuse, or by its size.
    pub fn improves(&mut self, rough: &Signature, signature: &Signature, lineage: Lineage, shrunk: &Failure) -> bool {
        let replayed = || {
            self.replayed
                .iter()
                .find(|specimen| lineage != Lineage::Introduced && specimen.witness.manifest.signature == *signature)
        };
        let Some(known) = self.found.get(&(signature.clone(), lineage)).or_else(replayed) else { return true };
        let better = known.uncovered.is_some() || known.witness.size().is_none_or(|size| Size::of(&shrunk.case) < size);
        self.shrunk_in_vain(rough, lineage);
        better
    }

    pub fn shrunk_in_vain(&mut self, rough: &Signature, lineage: Lineage) {
        *self.futile.entry((kind(rough), lineage)).or_default() += 1;
    }

    pub fn enter(&mut self, mut specimen: Specimen) {
        let key = (specimen.witness.manifest.signature.clone(), specimen.lineage);
        if let Some(known) = self.found.remove(&key) {
            // A fault that once came and went may pass all confirmations by luck.
            specimen.flaky |= known.flaky;
            specimen.hits += known.hits;
            if known.first.check != specimen.first.check || known.first.ordinal < specimen.first.ordinal {
                specimen.first = known.first;
            }
            if (known.uncovered.is_some(), known.witness.size())
                <= (specimen.uncovered.is_some(), specimen.witness.size())
            {
                (specimen.witness, specimen.uncovered) = (known.witness, known.uncovered);
            }
        }
        self.found.insert(key, specimen);
    }

    /// For each algorithm whose worse answers are excused, one of them.
    pub fn uncovered(&self) -> Vec<Change> {
        let excused = self.found.iter().filter(|(_, specimen)| !specimen.flaky && specimen.is_excused(&self.balance));
        let examples: BTreeMap<_, _> = excused
            .filter_map(|((signature, _), specimen)| Some((signature.analysis, specimen.uncovered.clone()?)))
            .collect();
        examples
            .into_iter()
            .map(|(family, example)| Change { count: self.balance.worsened(family), ..example })
            .collect()
    }

    pub fn findings(&self) -> Vec<Finding> {
        let charged = || self.found.values().filter(|specimen| !specimen.is_excused(&self.balance));
        let ids = group(
            &self.anchors,
            &charged()
                .map(|specimen| (&specimen.witness.manifest.signature, specimen.proven_lineage()))
                .collect::<Vec<_>>(),
        );
        // A fault that comes and goes may pass all confirmations by luck, on another model.
        let nature = |specimen: &Specimen| (specimen.witness.manifest.signature.essence(), specimen.lineage);
        let flaky: BTreeSet<_> = self.found.values().filter(|specimen| specimen.flaky).map(nature).collect();
        let replayed = self.replayed.iter().map(|specimen| {
            self.finding(specimen, &specimen.witness.manifest.cause, specimen.has_come_back(), specimen.flaky)
        });
        let found = charged().zip(&ids).map(|(specimen, id)| {
            // If its witnesses still fail, they say whether it has regressed.
            let came_back =
                self.stored.get(id).is_some_and(|stored| !stored.open || specimen.lineage == Lineage::Introduced);
            self.finding(specimen, id, came_back, flaky.contains(&nature(specimen)))
        });
        by_cause(replayed.chain(found))
    }

    fn finding(&self, specimen: &Specimen, id: &CauseId, came_back: bool, flaky: bool) -> Finding {
        let stored = self.stored.get(id);
        let muted = stored.and_then(|stored| stored.muted.clone());
        let status = match stored {
            _ if flaky => FindingStatus::Flaky,
            _ if muted.is_some() || specimen.lineage == Lineage::Inherited => FindingStatus::Known,
            None => FindingStatus::New,
            Some(_) if came_back => FindingStatus::Regressed,
            Some(_) => FindingStatus::Known,
        };
        Finding {
            id: id.clone(),
            aliases: stored.map(|stored| stored.aliases.clone()).unwrap_or_default(),
            check: specimen.first.check.clone(),
            status,
            lineage: specimen.lineage,
            in_corpus: stored.is_some(),
            muted,
            title: String::new(),
            witness: String::new(),
            locations: 0,
            transitions: 0,
            first_model: specimen.first.ordinal,
            first_seconds: specimen.first.seconds,
            hits: specimen.hits,
            witnesses: vec![specimen.witness.clone()],
        }
    }
}
