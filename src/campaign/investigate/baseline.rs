//! What the baseline does on the very files of a suspect.

use crate::campaign::execute::{Builds, Patience, Role, Target};
use crate::check::Fault;
use crate::profile::{self, Sign};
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
        Retest::Unsure(_) => return without_a_ruling(builds, &suspect, patience).map(|baseline| (suspect, baseline)),
        Retest::Holds | Retest::Other(_) => return Ok((suspect, Baseline::Same)),
    };
    if builds.with_head(patience, |head| introduced.is_half_a_fix(head))? {
        return Ok((suspect, Baseline::Same));
    }
    // Its output is in memory, also after a fresh run.
    let job = introduced.trial().job(builds.dialect(Role::Baseline));
    let output = builds.run(Role::Baseline, &job, patience.min(Patience::Generous))?;
    // Any other error shows that it has read the whole model, and found its mistake.
    let stopped_early = !output.completed && profile::active().shows(Sign::Unparsed, &output.log);
    Ok((introduced, if stopped_early { Baseline::Refuses } else { Baseline::Right }))
}

/// Where the baseline is neither right nor has the same fault.
fn without_a_ruling(builds: &mut Builds, suspect: &Suspect, patience: Patience) -> Result<Baseline, Halt> {
    let job = suspect.trial().job(builds.dialect(Role::Head));
    let (head, baseline) = builds.with_both(patience, |head, baseline| Ok((head.run(&job)?, baseline.run(&job)?)))?;
    Ok(if !head.completed || !baseline.completed || *suspect.fault() == Fault::Hang {
        Baseline::NoAnswer
    } else if head.outcome == baseline.outcome && differences(&job, &head, &baseline).is_empty() {
        // It does not get through the further runs, such as reading an export back. But the same output is as wrong.
        Baseline::Same
    } else if matches!(builds.retest(suspect, Target::Baseline, patience)?, Retest::Same(_) | Retest::Other(_)) {
        Baseline::Otherwise
    } else {
        Baseline::NoAnswer
    })
}

/// Whether both builds have this fault on this trial.
pub fn is_old(builds: &mut Builds, sought: &Suspect) -> Result<bool, Halt> {
    let Retest::Same(failure) = builds.retest(sought, Target::Head, Patience::Steady)? else { return Ok(false) };
    Ok(ask_baseline(builds, failure, Patience::Generous)?.1 == Baseline::Same)
}
