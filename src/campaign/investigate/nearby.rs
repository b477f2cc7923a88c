//! Looking for a bug near one of its failures. It tells a fix from a mask, and an old bug from a new one.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::{Investigation, Place};
use crate::campaign::execute::{Builds, Patience, Target};
use crate::campaign::tuning::{DRAWS_FOR_LOOKALIKES, LOOKALIKES, VARIATIONS, VARIATIONS_SHRUNK};
use crate::config::Config;
use crate::generate::{Luck, ModelIndex, Seed, Specification};
use crate::model::Dialect;
use crate::record::Baseline;
use crate::subject::{Halt, Stop};
use crate::triage::Signature;
use crate::trial::{Draw, Retest, Suspect};

/// The same fault, to be looked for a few edits away.
pub fn variations(suspect: &Suspect, seed: Seed, place: &Place<'_>) -> impl Iterator<Item = Suspect> {
    draws(seed, place).take(VARIATIONS).filter_map(|draw| suspect.varied(&draw))
}

/// The same fault, to be looked for in other draws of its check that have all that it needs.
/// Those lack the new syntax in which it happened to be met.
pub fn lookalikes(suspect: &Suspect, seed: Seed, place: &Place<'_>, stop: &Stop) -> impl Iterator<Item = Suspect> {
    let traits = suspect.trial().traits();
    // Where only a model's shape is needed, variations come closer.
    let supply = place.source.and_then(|source| source.supply.as_ref()).filter(|_| !traits.needs.is_empty());
    let in_time = draws(seed, place).take(DRAWS_FOR_LOOKALIKES).take_while(|_| stop.check().is_ok());
    let drawn = in_time.map_while(move |draw| Some(supply?.draw(&draw)));
    let alike = drawn.flatten().filter(move |trial| trial.traits().includes(&traits));
    alike.take(LOOKALIKES).filter_map(|trial| suspect.in_trial(trial))
}

/// The candidates that fail on the head, shrunk, as far as the baseline does what is `wanted` on them.
/// They end with the first that shows the `sought` bug.
pub fn failures_among<'p>(
    builds: &mut Builds,
    candidates: impl Iterator<Item = Suspect>,
    sought: &Signature,
    place: &'p Place<'p>,
    wanted: impl Fn(Baseline) -> bool,
) -> Result<Vec<Investigation<'p>>, Halt> {
    let (mut found, mut tried) = (Vec::new(), HashSet::new());
    for varied in candidates.filter(|varied| tried.insert(varied.trial().job(Dialect::Current))) {
        let Retest::Same(failure) = builds.retest(&varied, Target::Head, Patience::Quick)? else { continue };
        let mut case = Investigation::open(failure, place, builds);
        case.ask_baseline(builds, Patience::Steady)?;
        if !wanted(case.baseline) || !sought.needs().is_subset(&case.signature.features) {
            continue;
        }
        case.shrink_fully(builds)?;
        let is_it = sought.is_shown_by(&case.signature) && wanted(case.baseline);
        found.push(case);
        if is_it || found.len() == VARIATIONS_SHRUNK {
            break;
        }
    }
    Ok(found)
}

/// Of the models on which the check has found the bug. A replay has no configuration, so they are the built-in ones.
fn draws(seed: Seed, place: &Place<'_>) -> impl Iterator<Item = Draw<'static>> + use<> {
    static BUILT_IN: LazyLock<Config> = LazyLock::new(|| Config::built_in().unwrap_or_default());
    static PLAIN: LazyLock<Specification> = LazyLock::new(Specification::default);
    let name = BUILT_IN.check(&place.found.check.0).map_or(&BUILT_IN.default_models, |check| &check.models);
    let specification = BUILT_IN.models.get(name).unwrap_or(&PLAIN);
    (0..).map(move |at| Draw { luck: Luck::new(seed, ModelIndex(at)), specification })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::{Corpus, Origin};
    use crate::trial::{AnyTrial, Source, Supply};

    /// Draws the trials of the shipped witnesses in turn.
    struct InTurn(Vec<AnyTrial>);

    impl Supply for InTurn {
        fn draw(&self, draw: &Draw<'_>) -> Option<AnyTrial> {
            self.0.get(usize::try_from(draw.luck.index.0).ok()? % self.0.len()).cloned()
        }
    }

    #[test]
    fn lookalikes_are_the_draws_that_have_all_that_a_failure_needs() {
        let stored = |witness| Suspect::stored(witness, &witness.case("").unwrap()).unwrap();
        let suspects: Vec<Suspect> = Corpus::built_in().witnesses().map(stored).collect();
        let suspect = suspects.iter().find(|it| it.trial().stored().kind == "invalid-program").unwrap();
        let (check, stop) = (Config::built_in().unwrap().checks.remove(0), Stop::default());
        let mut place = Place::outside_the_search(check.name.clone(), Origin::default());
        assert_eq!(lookalikes(suspect, Seed(1), &place, &stop).count(), 0);
        let source = Source { check, supply: Some(Box::new(InTurn(suspects.iter().map(Suspect::trial).collect()))) };
        place.source = Some(&source);
        let found: Vec<_> = lookalikes(suspect, Seed(1), &place, &stop).map(|it| it.signature()).collect();
        assert!(found.len() >= DRAWS_FOR_LOOKALIKES / suspects.len());
        assert!(found.iter().all(|signature| *signature == suspect.signature()));
        assert_eq!(lookalikes(suspect, Seed(1), &place, &stop.within(Default::default())).count(), 0);
    }
}
