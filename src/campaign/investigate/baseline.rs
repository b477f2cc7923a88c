//! What the baseline does on the very files of a suspect.

use crate::campaign::execute::{Builds, Patience, Role, Target};
use crate::check::Fault;
use crate::record::Baseline;
use crate::subject::Halt;
use crate::trial::analysis::differences;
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
        Retest::Unsure(_) if writes_the_same(builds, &suspect, patience)? => return Ok((suspect, Baseline::Same)),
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

/// A baseline may not get through the further runs that judge an output, such as reading an export back.
/// If that output is the very one of the head, it is as wrong.
fn writes_the_same(builds: &mut Builds, suspect: &Suspect, patience: Patience) -> Result<bool, Halt> {
    let job = suspect.trial().job(builds.dialect(Role::Head));
    let (head, baseline) = builds.with_both(patience, |head, baseline| Ok((head.run(&job)?, baseline.run(&job)?)))?;
    let both_ended = head.completed && baseline.completed && head.outcome == baseline.outcome;
    Ok(both_ended && *suspect.fault() != Fault::Hang && differences(&job, &head, &baseline).is_empty())
}
