//! From a suspect to an observation. It is one path for every kind of trial, and for a user's files.

mod age;
mod baseline;
mod confirm;
mod files;
mod nearby;
mod priority;
mod steps;

use std::time::Instant;

pub use self::age::look_for_itself;
use self::age::look_for_old_bug;
pub use self::baseline::ask_baseline;
pub use self::confirm::confirm;
pub use self::files::Judgement;
pub use self::nearby::{failures_among, variations};
use self::priority::Step;
pub use self::priority::{Look, Priorities};
pub use self::steps::{Investigation, Place};
use super::execute::{Builds, Patience};
use super::shared::Shared;
use crate::record::{Baseline, Confirmed};
use crate::subject::Halt;
use crate::trial::Suspect;

/// How far a failure got.
#[derive(Default)]
struct Progress {
    /// It has been counted as a hit of an earlier observation.
    recognised: bool,
    step: Step,
    worth_noting: bool,
    others: Vec<Suspect>,
}

/// Investigates a failure as far as it deserves, and any other that shrinking it meets.
pub fn investigate(shared: &Shared<'_>, builds: &mut Builds, suspect: Suspect, place: &Place<'_>) -> Result<(), Halt> {
    builds.investigating(|builds| {
        let others = examine(shared, builds, suspect, place)?;
        others.into_iter().try_for_each(|other| examine(shared, builds, other, place).map(drop))
    })
}

/// Whatever cuts the work short, a failure that does not look known is noted.
fn examine(
    shared: &Shared<'_>,
    builds: &mut Builds,
    suspect: Suspect,
    place: &Place<'_>,
) -> Result<Vec<Suspect>, Halt> {
    let (mut case, mut progress) = (Investigation::open(suspect, place, builds), Progress::default());
    let started = Instant::now();
    let outcome = take_steps(shared, builds, &mut case, &mut progress);
    shared.journal().priorities.charge(progress.recognised.then_some(progress.step), started.elapsed());
    if progress.worth_noting || outcome.is_err() && !progress.recognised && case.baseline != Baseline::Same {
        builds.stop_at(&shared.deadlines.confirming);
        let mut observation = case.observation(builds);
        observation.hits = u64::from(!progress.recognised);
        shared.announce(&observation);
        let pointer = case.pointer(shared.setup, builds);
        shared.journal().enter(observation, case.suspect.bulk(), pointer);
        shared.tell_findings();
    }
    builds.stop_at(&shared.deadlines.shrinking);
    outcome.map(|()| progress.others)
}

fn take_steps(
    shared: &Shared<'_>,
    builds: &mut Builds,
    case: &mut Investigation<'_>,
    progress: &mut Progress,
) -> Result<(), Halt> {
    case.ask_baseline(builds, Patience::Steady)?;
    // The first look costs no run. Most failures end there.
    if !is_wanted(shared, builds, case, progress) {
        return Ok(());
    }
    case.diagnose(builds)?;
    progress.step = Step::Shrinking;
    if !is_wanted(shared, builds, case, progress) {
        progress.step = Step::Diagnosing;
        return Ok(());
    }
    // A crash that hangs on the moment of a garbage collection needs a large model, and shrinking it takes long.
    if case.suspect.fault().is_bare_signal() && case.confirm(builds)? != Some(Confirmed::Always) {
        case.set_apart_as_flaky();
        progress.worth_noting = true;
        return Ok(());
    }
    let rough = case.signature.clone();
    let (others, complete) = case.shrink(builds, || shared.deadlines.confirming.clone())?;
    progress.others = others;
    // It has shrunk to a failure that is to be expected, which the search would have passed over.
    if matches!(case.baseline, Baseline::Absent | Baseline::Same) && case.suspect.trial().may_fail() {
        return Ok(());
    }
    {
        let mut journal = shared.journal();
        // Half shrunk, a known bug could pass for a new one.
        if !complete
            && (progress.recognised || case.baseline != Baseline::Right && journal.knows_bug_in(rough.analysis))
        {
            return Err(Halt::Stopped);
        }
        if !journal.is_news(&rough, &case.signature, case.baseline, case.suspect.bulk()) {
            // Another worker may have entered it meanwhile.
            if !progress.recognised {
                journal.count_hit(&case.signature, case.baseline, &case.place.found);
            }
            return Ok(());
        }
    }
    progress.worth_noting = case.confirm(builds)?.is_some();
    if progress.worth_noting && case.baseline == Baseline::Right {
        shared.announce(&case.observation(builds));
    }
    builds.stop_at(&shared.deadlines.shrinking);
    look_for_old_bug(case, builds, shared.plan.seed)
}

/// Whether the failure deserves its next step. It is counted once, when that is settled for good.
fn is_wanted(shared: &Shared<'_>, builds: &mut Builds, case: &Investigation<'_>, progress: &mut Progress) -> bool {
    let (mut journal, rough, baseline) = (shared.journal(), &case.signature, case.baseline);
    let look = journal.look(rough, baseline);
    let in_all = shared.elapsed().saturating_mul(u32::try_from(shared.plan.jobs.get()).unwrap_or(u32::MAX));
    let wanted = journal.priorities.deserves(progress.step, &look, in_all);
    if !wanted || progress.step == Step::Shrinking {
        progress.recognised = look.familiar;
        journal.count_hit(rough, baseline, &case.place.found);
    }
    builds.performance.unexamined_failures += u64::from(!wanted && !look.familiar && baseline != Baseline::Same);
    wanted
}
