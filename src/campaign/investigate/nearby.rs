//! Looking for a bug near one of its failures. It tells a fix from a mask, and an old bug from a new one.

use std::collections::HashSet;

use super::{Investigation, Place};
use crate::campaign::execute::{Builds, Patience, Target};
use crate::campaign::tuning::{VARIATIONS, VARIATIONS_SHRUNK};
use crate::generate::{Dice, ModelIndex, Seed};
use crate::model::Dialect;
use crate::record::Baseline;
use crate::subject::Halt;
use crate::triage::Signature;
use crate::trial::{Retest, Suspect};

/// The variations on which the head has the suspect's fault, shrunk, as far as the baseline does what is `wanted` on them.
/// They end with the first that shows the `sought` bug.
pub fn failures_near<'p>(
    builds: &mut Builds,
    (suspect, sought): (&Suspect, &Signature),
    (seed, place): (Seed, &'p Place),
    wanted: impl Fn(Baseline) -> bool,
) -> Result<Vec<Investigation<'p>>, Halt> {
    let (mut found, mut tried) = (Vec::new(), HashSet::new());
    let variations = (0..VARIATIONS).filter_map(|at| suspect.varied(&mut Dice::new(seed, ModelIndex(at), "variation")));
    for varied in variations.filter(|varied| tried.insert(varied.trial().job(Dialect::Current))) {
        let Retest::Same(failure) = builds.retest(&varied, Target::Head, Patience::Quick)? else { continue };
        let mut case = Investigation::open(failure, place, builds);
        case.ask_baseline(builds, Patience::Steady)?;
        if !wanted(case.baseline) {
            continue;
        }
        case.shrink_fully(builds)?;
        let is_it = sought.covers(&case.signature) && wanted(case.baseline);
        found.push(case);
        if is_it || found.len() == VARIATIONS_SHRUNK {
            break;
        }
    }
    Ok(found)
}
