//! From signatures to causes.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{CauseId, Family, Signature};

/// A change or an option that breaks this many algorithms lies beneath them.
const ALGORITHMS_WITH_A_COMMON_CORE: usize = 3;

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
pub struct Cause {
    pub id: CauseId,
    pub signature: Signature,
    /// `None` for a cause that this build does not show. It then covers its very own signature only, and so hides nothing.
    pub alive: Option<Lineage>,
}

impl Cause {
    /// Whether a cause with the signature `own` covers a failure.
    pub fn would_take(own: &Signature, alive: Option<Lineage>, signature: &Signature, lineage: Lineage) -> bool {
        match (alive, lineage) {
            (None, _) => own.is_same_fault(signature),
            (Some(Lineage::Introduced), Lineage::Inherited) => false,
            (Some(Lineage::Introduced), _) => own.shares_core(signature),
            // An old bug never hides a new one.
            (Some(_), Lineage::Introduced) => false,
            (Some(_), _) => own.covers(signature),
        }
    }

    /// How much it says about a failure that it covers.
    pub(crate) fn fit(&self, signature: &Signature) -> impl Ord + use<> {
        (self.signature.is_same_fault(signature), self.signature.demands(), self.signature.is_shown_by(signature))
    }

    /// Breaks a tie of fit. The lesser features of a witness are largely chance, so this names a cause and proves nothing.
    pub(crate) fn resemblance(&self, signature: &Signature) -> Option<usize> {
        self.signature.is_shown_by(signature).then_some(self.signature.features.len())
    }

    /// Of the causes that cover the signature, the one that says most about it. Live causes come first.
    pub fn best<'a>(anchors: &'a [Self], signature: &Signature, lineage: Lineage) -> Option<&'a Self> {
        let rank = |cause: &&Self| (cause.alive.is_some(), cause.fit(signature), cause.resemblance(signature));
        anchors
            .iter()
            .rev()
            .filter(|cause| Self::would_take(&cause.signature, cause.alive, signature, lineage))
            .max_by_key(rank)
    }
}

/// Whether the failure needs an option that alone triggers known bugs in several algorithms. One more is no news.
pub(crate) fn needs_broken_option(signature: &Signature, known: &[Cause]) -> bool {
    fn names(signature: &Signature) -> Vec<&str> {
        signature
            .options
            .iter()
            .filter(|need| need.starts_with('-'))
            .filter_map(|option| option.split(' ').next())
            .collect()
    }
    names(signature).into_iter().any(|name| {
        let triggered = known.iter().filter(|cause| names(&cause.signature) == [name]);
        triggered.map(|cause| cause.signature.analysis).collect::<BTreeSet<_>>().len() >= ALGORITHMS_WITH_A_COMMON_CORE
    })
}

/// A failure that is to get the identity of a cause.
pub(crate) struct Member<'a> {
    pub signature: &'a Signature,
    pub lineage: Lineage,
    /// The known cause that it is already put down to.
    pub cause: Option<&'a CauseId>,
}

/// The cause of each failure. The result does not depend on their order.
pub fn group(known: &[Cause], found: &[(&Signature, Lineage)]) -> Vec<CauseId> {
    let members: Vec<_> =
        found.iter().map(|&(signature, lineage)| Member { signature, lineage, cause: None }).collect();
    name_causes(known, &members, &mut known.iter().map(|cause| cause.id.clone()).collect())
}

/// The least demanding signatures come first, and each that no cause covers founds one, under an identity that
/// is not `taken`. What one change introduced is named as a whole, as far as it has a common core.
pub(crate) fn name_causes(known: &[Cause], members: &[Member<'_>], taken: &mut BTreeSet<CauseId>) -> Vec<CauseId> {
    let mut order: Vec<usize> = (0..members.len()).collect();
    order.sort_by_key(|&at| {
        let Member { signature, lineage, cause } = members[at];
        (lineage, signature.analysis != Family::Reachability, signature.demands(), signature, cause)
    });
    let (mut causes, mut named) = (known.to_vec(), Vec::new());
    for set in with_common_core(members, order) {
        let all = || set.iter().map(|&at| &members[at]);
        let Some(Member { signature, lineage, .. }) = all().next() else { continue };
        let covering = || all().find_map(|member| Cause::best(&causes, member.signature, member.lineage));
        let home = all().find_map(|member| member.cause).or_else(|| covering().map(|cause| &cause.id)).cloned();
        let unused = || (0..).map(|salt| signature.id(salt)).find(|id| !taken.contains(id));
        let Some(id) = home.or_else(unused) else { continue };
        if !causes.iter().any(|cause| cause.id == id && cause.alive.is_some()) {
            causes.push(Cause { id: id.clone(), signature: (*signature).clone(), alive: Some(*lineage) });
        }
        named.extend(set.iter().map(|&at| (at, id.clone())));
        taken.insert(id);
    }
    named.sort();
    named.into_iter().map(|(_, id)| id).collect()
}

/// The members in sets that must get one name, in the order given. Only introduced ones share a set.
fn with_common_core(members: &[Member<'_>], order: Vec<usize>) -> Vec<Vec<usize>> {
    let introduced = |at: usize| members[at].lineage == Lineage::Introduced;
    let broken: BTreeSet<Family> =
        order.iter().filter(|&&at| introduced(at)).map(|&at| members[at].signature.analysis).collect();
    let related = |one: usize, other: usize| {
        let (first, second) = (members[one].signature, members[other].signature);
        introduced(one)
            && introduced(other)
            && (broken.len() >= ALGORITHMS_WITH_A_COMMON_CORE || first.shares_core(second) || second.shares_core(first))
    };
    let (mut rest, mut sets) = (order, Vec::new());
    while !rest.is_empty() {
        let mut set = vec![rest.remove(0)];
        while let Some(next) = rest.iter().position(|&other| set.iter().any(|&one| related(one, other))) {
            set.push(rest.remove(next));
        }
        sets.push(set);
    }
    sets
}
