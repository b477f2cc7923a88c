//! What the baseline does on the very files of a suspect.

use crate::campaign::execute::{Builds, Patience, Role, Target};
use crate::record::Baseline;
use crate::subject::Halt;
use crate::trial::{Retest, Suspect};

/// A wrong answer that the baseline gets right comes back with a valuation that shows this.
pub fn ask_baseline(builds: &mut Builds, suspect: Suspect, patience: Patience) -> Result<(Suspect, Baseline), Halt> {
    if !builds.has_baseline() {
        return Ok((suspect, Baseline::Absent));
    }
    if builds.with_both(patience, |head, baseline| suspect.is_shared(head, baseline))? {
        return Ok((suspect, Baseline::Same));
    }
    let introduced = match builds.retest(&suspect, Target::Regression, patience)? {
        Retest::Same(introduced) => introduced,
        Retest::Unsure(_) => return Ok((suspect, Baseline::NoAnswer)),
        Retest::Holds | Retest::Other(_) => return Ok((suspect, Baseline::Same)),
    };
    if builds.with_head(patience, |head| introduced.is_half_a_fix(head))? {
        return Ok((suspect, Baseline::Same));
    }
    // Its output is in memory, also after a fresh run.
    let job = introduced.trial().job(builds.dialect(Role::Baseline));
    let output = builds.run(Role::Baseline, &job, patience.min(Patience::Generous))?;
    let got_through = output.completed || output.outcome.answer().is_some();
    Ok((introduced, if got_through { Baseline::Right } else { Baseline::Refuses }))
}
