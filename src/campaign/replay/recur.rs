//! Whether a build still has the failure that a witness stands for.

use crate::campaign::execute::{Builds, Patience, Target};
use crate::check::{Doubt, Fault};
use crate::corpus::{Manifest, Status};
use crate::query::{Outcome, Soundness};
use crate::subject::Halt;
use crate::trial::{Done, Retest, Suspect, may_claim_less};

/// The stored failure on one build, or what takes its place.
pub fn recur(
    builds: &mut Builds,
    manifest: &Manifest,
    stored: &Suspect,
    target: Target,
    patience: Patience,
) -> Result<Retest, Halt> {
    let (seen, runs) = builds.recording(target.accused(), |builds| builds.retest(stored, target, patience))?;
    let fault = stored.fault();
    let persists = runs.iter().any(|(_, output)| !output.completed && is_like(&output.outcome, fault));
    let may_stop_short =
        runs.iter().any(|(job, output)| output.outcome.answer().is_some_and(|answer| may_claim_less(job, answer)));
    // The one bug that the old reading explains has its own witness, and does not bring back a fixed one.
    let is_old_reading = |others: &[Suspect]| others.iter().all(|other| *other.fault() == Fault::WaitsForEver);
    let is_crash = |other: &Suspect| matches!((other.fault(), fault), (Fault::Crash(_), Fault::Crash(_)));
    let seen = match seen {
        // A crash may have changed its words.
        Retest::Other(mut others) if persists && others.iter().all(is_crash) && !others.is_empty() => {
            Retest::Same(others.swap_remove(0))
        }
        // It was proved against a baseline that is no longer at hand, or another fault now comes first in the ruling.
        Retest::Other(_) | Retest::Unsure(_) if persists => {
            Retest::Same(builds.with(target, Patience::Generous, |pair| stored.as_said_by(pair.accused))?)
        }
        // An answer ends a crash, even one that the referee cannot judge.
        Retest::Unsure(Doubt::Declined(_) | Doubt::NoClaim) if !fault.has_valuation() => Retest::Holds,
        Retest::Unsure(Doubt::NoClaim) if may_stop_short => Retest::Holds,
        Retest::Other(others) if manifest.status == Status::Fixed && is_old_reading(&others) => Retest::Holds,
        other => other,
    };
    let is_hollow = matches!(seen, Retest::Holds) && !claims_enough(manifest, &runs);
    Ok(if is_hollow { Retest::Unsure(Doubt::NoClaim) } else { seen })
}

/// Whether the outcome is the same way of giving no answer.
fn is_like(outcome: &Outcome, fault: &Fault) -> bool {
    matches!(
        (fault, outcome),
        (Fault::Hang, Outcome::Unfinished)
            | (Fault::Refusal, Outcome::Refused(_))
            | (Fault::Crash(_), Outcome::Crashed(_))
    )
}

/// Only a right answer is a fix. A label that withdraws the claim is one only where the run may stop short.
fn claims_enough(manifest: &Manifest, runs: &[Done]) -> bool {
    runs.iter().filter_map(|(job, output)| Some((job, output.outcome.answer()?))).all(|(job, answer)| {
        let settles_it = if manifest.fault.has_valuation() {
            answer.claim(&manifest.valuation).is_some()
        } else {
            answer.soundness != Soundness::Invalid
        };
        settles_it
            || may_claim_less(job, answer)
            || manifest.commands.iter().any(|command| command.said.contains(answer.soundness.label()))
    })
}
