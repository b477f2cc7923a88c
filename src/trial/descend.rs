//! Shrinking any trial, by the smaller ones that it offers.

use super::AnyTrial;
use crate::shrink::exhaust;

/// The smallest trial that `keeps` leads to, and the error that cut the way short.
pub(crate) fn descend<E>(best: AnyTrial, mut keeps: impl FnMut(&AnyTrial) -> Result<bool, E>) -> (AnyTrial, Option<E>) {
    descend_in_batches(best, 1, |batch| Ok(batch.first().map_or(Ok(false), &mut keeps)?.then_some(0)))
}

/// The same, where `first_kept` chooses among up to `width` candidates at a time.
pub(super) fn descend_in_batches<E>(
    mut best: AnyTrial,
    width: usize,
    mut first_kept: impl FnMut(&[AnyTrial]) -> Result<Option<usize>, E>,
) -> (AnyTrial, Option<E>) {
    let ended = exhaust(|mut from| {
        let current = best.clone();
        let mut candidates = current.smaller().skip(from);
        loop {
            let mut batch: Vec<AnyTrial> = candidates.by_ref().take(width).collect();
            if batch.is_empty() {
                return Ok(None);
            }
            if let Some(winner) = first_kept(&batch)? {
                best = batch.swap_remove(winner);
                return Ok(Some(from + winner));
            }
            from += batch.len();
        }
    });
    (best, ended.err())
}
