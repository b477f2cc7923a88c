//! The one loop of all shrinking, whether of a case, of another trial or of a text.
//!
//! A step takes the first candidate, from a position on, that keeps the failure, and gives its position.

/// Bounds the work on candidates that go round in a circle.
const MOST_STEPS: usize = 5_000;

/// Tries each candidate once. After a step it goes on from the same position, where the next candidate now stands.
/// True if it took a step.
pub(crate) fn sweep<E>(mut step: impl FnMut(usize) -> Result<Option<usize>, E>) -> Result<bool, E> {
    let mut last = None;
    for _ in 0..MOST_STEPS {
        let Some(position) = step(last.unwrap_or(0))? else { return Ok(last.is_some()) };
        last = Some(position);
    }
    Ok(false)
}

/// Sweeps until no candidate keeps the failure.
pub(crate) fn exhaust<E>(mut step: impl FnMut(usize) -> Result<Option<usize>, E>) -> Result<(), E> {
    for _ in 0..MOST_STEPS {
        if !sweep(&mut step)? {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_that_only_a_later_cut_frees_goes_in_the_next_sweep() {
        let fails = |text: &str| text.contains('c') && (text.contains('a') || !text.contains('d'));
        let mut text = String::from("abcd");
        let outcome = exhaust::<()>(|from| {
            let cut = |at: usize| (at, [&text[..at], &text[at + 1..]].concat());
            let found = (from..text.len()).map(cut).find(|(_, smaller)| fails(smaller));
            Ok(found.map(|(at, smaller)| {
                text = smaller;
                at
            }))
        });
        assert_eq!((outcome, text.as_str()), (Ok(()), "c"));
    }

    #[test]
    fn steps_in_a_circle_come_to_an_end() {
        assert_eq!(exhaust::<()>(|_| Ok(Some(0))), Ok(()));
    }
}
