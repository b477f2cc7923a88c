//! Looking for a bug near one of its failures. It tells a fix from a mask, and an old bug from a new one.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::{Investigation, Place};
use crate::campaign::execute::{Builds, Patience, Target};
use crate::campaign::tuning::{VARIATIONS, VARIATIONS_SHRUNK};
use crate::check::CheckName;
use crate::config::Config;
use crate::generate::{Luck, ModelIndex, Seed, Specification};
use crate::model::Dialect;
use crate::record::Baseline;
use crate::subject::Halt;
use crate::triage::Signature;
use crate::trial::{Draw, Retest, Suspect};

/// The variations on which the head has the suspect's fault, shrunk, as far as the baseline does what is `wanted` on them.
/// They end with the first that shows the `sought` bug.
pub fn failures_near<'p>(
    builds: &mut Builds,
    (suspect, sought): (&Suspect, &Signature),
    (seed, place): (Seed, &'p Place),
    wanted: impl Fn(Baseline) -> bool,
) -> Result<Vec<Investigation<'p>>, Halt> {
    let (mut found, mut tried) = (Vec::new(), HashSet::new());
    let specification = &models_of(&place.found.check);
    let draw = |at| Draw { luck: Luck::new(seed, ModelIndex(at)), specification };
    let variations = (0..VARIATIONS).filter_map(|at| suspect.varied(&draw(at)));
    for varied in variations.filter(|varied| tried.insert(varied.trial().job(Dialect::Current))) {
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

/// Those on which the check has found the bug before. A replay has no configuration, so they are the built-in ones.
fn models_of(check: &CheckName) -> Specification {
    static BUILT_IN: LazyLock<Config> = LazyLock::new(|| Config::built_in().unwrap_or_default());
    let name = BUILT_IN.check(&check.0).map_or(&BUILT_IN.default_models, |check| &check.models);
    BUILT_IN.models.get(name).cloned().unwrap_or_default()
}
