//! From signatures to causes.

use serde::{Deserialize, Serialize};

use super::{CauseId, Family, Signature};

/// What the baseline says about a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Lineage {
    /// The baseline gives the same wrong answer.
    Inherited,
    /// The baseline answers, and does not share the mistake.
    Introduced,
    /// There is no baseline, or it cannot run the case.
    Unknown,
}

/// A cause that already has an identity.
#[derive(Clone, Debug)]
pub struct Anchor {
    pub id: CauseId,
    pub signature: Signature,
    /// `None` for a cause that this build does not show. It then takes in its very own signature only, and so hides nothing.
    pub alive: Option<Lineage>,
}

impl Anchor {
    /// Whether a cause with the signature `own` takes in a failure.
    pub fn would_take(own: &Signature, alive: Option<Lineage>, signature: &Signature, lineage: Lineage) -> bool {
        match (alive, lineage) {
            (None, _) => own.essence() == signature.essence(),
            (Some(Lineage::Introduced), Lineage::Inherited) => false,
            (Some(Lineage::Introduced), _) => own.covers_sibling(signature),
            // An old bug never hides a new one.
            (Some(_), Lineage::Introduced) => false,
            (Some(_), _) => own.covers(signature),
        }
    }

    /// Of the anchors that take the signature, the one that says most about it. Live causes come first.
    pub fn best<'a>(anchors: &'a [Self], signature: &Signature, lineage: Lineage) -> Option<&'a Self> {
        let rank = |anchor: &&Self| {
            (anchor.alive.is_some(), anchor.signature.essence() == signature.essence(), anchor.signature.demands())
        };
        anchors
            .iter()
            .rev()
            .filter(|anchor| Self::would_take(&anchor.signature, anchor.alive, signature, lineage))
            .max_by_key(rank)
    }
}

/// The cause of each failure. The result does not depend on their order.
///
/// The least demanding signatures come first, and each that no cause takes in founds one.
pub fn group(known: &[Anchor], found: &[(&Signature, Lineage)]) -> Vec<CauseId> {
    let mut order: Vec<usize> = (0..found.len()).collect();
    order.sort_by_key(|&at| {
        (found[at].1, found[at].0.analysis != Family::Reachability, found[at].0.demands(), found[at].0)
    });
    let mut anchors = known.to_vec();
    let mut causes: Vec<(usize, CauseId)> = Vec::new();
    for at in order {
        let (signature, lineage) = found[at];
        let unused = || (0..).map(|salt| signature.id(salt)).find(|id| anchors.iter().all(|anchor| anchor.id != *id));
        let home = Anchor::best(&anchors, signature, lineage);
        let Some(id) = home.map(|anchor| anchor.id.clone()).or_else(unused) else { continue };
        if home.is_none_or(|anchor| anchor.alive.is_none()) {
            anchors.push(Anchor { id: id.clone(), signature: signature.clone(), alive: Some(lineage) });
        }
        causes.push((at, id));
    }
    causes.sort();
    causes.into_iter().map(|(_, id)| id).collect()
}
