//! Whether fresh processes show a failure too.

use crate::campaign::execute::{Builds, Patience, Target};
use crate::check::Fault;
use crate::record::Confirmed;
use crate::subject::Halt;
use crate::trial::analysis::differences;
use crate::trial::{Retest, Suspect};

/// Fresh processes that must all show a failure before it counts.
const CONFIRMATIONS: u8 = 8;
/// Each costs the generous time limit.
const CONFIRMATIONS_OF_A_HANG: u8 = 2;

/// The later processes run under other settings of the garbage collector. `None` for a hang that is mere slowness.
pub fn confirm(builds: &mut Builds, suspect: &Suspect, target: Target) -> Result<Option<(Suspect, Confirmed)>, Halt> {
    let (hang, accused) = (*suspect.fault() == Fault::Hang, target.accused());
    let gone = |retest: Retest| {
        let confirmed = if matches!(retest, Retest::Unsure(_)) { Confirmed::NoVerdict } else { Confirmed::Sometimes };
        (!hang).then(|| (suspect.clone(), confirmed))
    };
    let (confirmed, mut runs) = match builds.recording(accused, |it| it.retest(suspect, target, Patience::Fresh))? {
        (Retest::Same(again), runs) => (again, runs),
        (other, _) => return Ok(gone(other)),
    };
    runs.dedup_by(|later, earlier| later.0 == earlier.0);
    for round in 1..if hang { CONFIRMATIONS_OF_A_HANG } else { CONFIRMATIONS } {
        let patience = if round < CONFIRMATIONS / 2 { Patience::Fresh } else { Patience::Shaken(round) };
        let (mut same, mut shaken_apart) = (true, false);
        for (job, first) in &runs {
            let again = builds.run(accused, job, patience)?;
            same &= again.outcome == first.outcome && differences(job, &again, first).is_empty();
            // A crash that only the shaking brings about says nothing about a wrong answer.
            shaken_apart |= patience != Patience::Fresh && first.completed && !again.completed;
        }
        // Outputs that have been judged once need not be judged again. Others are now in memory.
        if !same && !shaken_apart {
            match builds.retest(suspect, target, Patience::Generous)? {
                Retest::Same(_) => {}
                other => return Ok(gone(other)),
            }
        }
    }
    Ok(Some((confirmed, Confirmed::Always)))
}
