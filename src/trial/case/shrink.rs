//! Shrinking the failure of a case. A candidate must keep its signature, so that one bug does not slide into another.

use super::diagnose::{Diagnosis, diagnose};
use super::verdict;
use crate::check::{Case, Failure};
use crate::shrink::{self, Predicate, Shrunk};
use crate::subject::Halt;
use crate::triage::Signature;
use crate::trial::{Pair, Trial};

/// Other bugs that one shrink may bring back.
const MOST_OTHERS: usize = 3;

struct SameFailure<'p, 'b> {
    pair: &'p mut Pair<'b>,
    others: Vec<(Signature, Failure)>,
}

/// With the different failures that were met on the way.
pub fn shrink(failure: Failure, pair: &mut Pair<'_>) -> (Shrunk<Halt>, Vec<Failure>) {
    let mut predicate = SameFailure { pair, others: Vec::new() };
    let shrunk = shrink::shrink(failure, &mut predicate);
    (shrunk, predicate.others.into_iter().map(|(_, failure)| failure).collect())
}

impl SameFailure<'_, '_> {
    /// Beside another build no cure is needed, since that build keeps the failure apart from old bugs.
    fn diagnose(&mut self, failure: &Failure) -> Result<Diagnosis, Halt> {
        match self.pair.other {
            None => diagnose(failure, self.pair.accused),
            Some(_) => Ok(Diagnosis { signature: Signature::of(failure), may_miss_cure: false }),
        }
    }
}

impl Predicate for SameFailure<'_, '_> {
    type Error = Halt;

    fn width(&self) -> usize {
        self.pair.accused.width()
    }

    fn first_failing(&mut self, current: &Failure, candidates: &[Case]) -> Result<Option<(usize, Failure)>, Halt> {
        self.pair.run_ahead(candidates.iter().map(|case| case as &dyn Trial));
        let earlier = self.diagnose(current)?;
        for (position, candidate) in candidates.iter().enumerate() {
            for failure in verdict(candidate, self.pair, Some(current))?.failures() {
                let Diagnosis { signature, may_miss_cure } = self.diagnose(&failure)?;
                // On a large model a remedy may be too slow or crash, and a cure that is missed makes no other fault.
                let cure =
                    if earlier.may_miss_cure || may_miss_cure { &earlier.signature.cure } else { &signature.cure };
                if (Signature { cure: cure.clone(), ..signature.clone() }).continues(&earlier.signature) {
                    return Ok(Some((position, failure)));
                }
                let unseen = self.others.iter().all(|(seen, _)| !seen.covers(&signature));
                if unseen && self.others.len() < MOST_OTHERS {
                    self.others.push((signature, failure));
                }
            }
        }
        Ok(None)
    }
}
