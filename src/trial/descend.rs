//! Shrinking any trial, one step at a time.

use super::AnyTrial;

/// Bounds the work on a trial whose steps go round in a circle.
const MOST_STEPS: usize = 5_000;

/// The smallest trial that `keeps` leads to, and the error that cut the way short.
/// After a step it goes on from the same position, where the next candidate now stands.
pub(crate) fn descend<E>(
    mut best: AnyTrial,
    mut keeps: impl FnMut(&AnyTrial) -> Result<bool, E>,
) -> (AnyTrial, Option<E>) {
    let mut from = 0;
    for _ in 0..MOST_STEPS {
        let mut tried = best.smaller().enumerate().skip(from).map(|(at, candidate)| (keeps(&candidate), at, candidate));
        let found = tried.find(|(kept, ..)| !matches!(kept, Ok(false)));
        drop(tried);
        match found {
            Some((Err(error), ..)) => return (best, Some(error)),
            Some((_, at, candidate)) => (best, from) = (candidate, at),
            None if from > 0 => from = 0,
            None => break,
        }
    }
    (best, None)
}
