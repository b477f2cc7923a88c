//! Whether an old bug lies behind a failure that the baseline does not show on the same files.

use super::baseline::is_old;
use super::nearby::{failures_among, lookalikes, variations};
use super::steps::{Investigation, shrunk};
use crate::campaign::execute::{Builds, Patience, Role, Target};
use crate::check::Fault;
use crate::generate::Seed;
use crate::query::{KEEP_VARIABLES, Options, Outcome};
use crate::record::{Baseline, Confirmed, OldBug};
use crate::subject::{Halt, Job};
use crate::trial::{Binary, Retest, Shrunk, Suspect, descend};

/// It is never met, so it cuts no run short of its crash.
const PLAINEST_PROPERTY: &str = "property := #synth EF(False);\n";

/// Both builds may fail on other files in a way that bears on this failure.
pub fn look_for_old_bug(case: &mut Investigation<'_>, builds: &mut Builds, seed: Seed) -> Result<(), Halt> {
    // A hang and a refusal are faults only beside a baseline that answers.
    let needs_baseline = matches!(case.suspect.fault(), Fault::Hang | Fault::Refusal);
    match case.baseline {
        _ if case.confirmed != Confirmed::Always => {}
        Baseline::Right if !needs_baseline => {
            case.old_bug = OldBug::OutOfTime;
            case.old_bug = behind_a_right_baseline(case, builds, seed)?;
        }
        Baseline::Refuses | Baseline::NoAnswer => look_for_itself(case, builds, seed)?,
        Baseline::Right | Baseline::Same | Baseline::Otherwise | Baseline::Absent => {}
    }
    Ok(())
}

/// The baseline may stop at new syntax, or mask a bug. So the same failure is looked for on other files.
pub fn look_for_itself(case: &mut Investigation<'_>, builds: &mut Builds, seed: Seed) -> Result<(), Halt> {
    case.old_bug = OldBug::OutOfTime;
    let core = core(case, builds)?;
    let mut found = is_old(builds, &core)? || is_old_crash_of_the_model(&core, builds)?;
    let plainer = if found { None } else { in_old_syntax(case, builds)? };
    let stop = builds.stop().clone();
    for start in [&*case].into_iter().chain(&plainer) {
        found = found
            || is_shared_among(variations(&start.suspect, seed, start.place), start, builds)?
            || is_shared_among(lookalikes(&start.suspect, seed, start.place, &stop), start, builds)?;
    }
    // To have found nothing counts only if the draws were not cut short.
    case.old_bug = if found { OldBug::Itself } else { stop.check().map(|()| OldBug::None)? };
    Ok(())
}

/// A baseline that says little is right too easily. It may then have the very bug, and hide it.
fn behind_a_right_baseline(case: &Investigation<'_>, builds: &mut Builds, seed: Seed) -> Result<OldBug, Halt> {
    // Any error looks right on an invalid model. It was not about the mistake if the baseline mishandles that alone.
    let job = case.suspect.trial().job(builds.dialect(Role::Baseline));
    if !builds.run(Role::Baseline, &job, Patience::Generous)?.completed {
        let core = core(case, builds)?;
        if is_old(builds, &core)? {
            return Ok(OldBug::Itself);
        }
    }
    if has_old_bug_beneath(&case.suspect, builds)? {
        let is_hidden = builds.with_both(Patience::Generous, |_, baseline| case.suspect.is_left_open_by(baseline))?;
        return Ok(if is_hidden { OldBug::Itself } else { OldBug::Beneath });
    }
    let is_nearby = is_shared_among(variations(&case.suspect, seed, case.place), case, builds)?;
    Ok(if is_nearby { OldBug::Beneath } else { OldBug::None })
}

/// Whether it shrinks further, without regard to the baseline, to any failure that the baseline shares.
fn has_old_bug_beneath(suspect: &Suspect, builds: &mut Builds) -> Result<bool, Halt> {
    let Shrunk { smallest, cut_short, .. } = shrunk(builds, suspect, Target::Head)?;
    cut_short.map_or(Ok(()), Err)?;
    for below in [smallest.clone()].into_iter().chain(smallest.reordered_below()) {
        if is_old(builds, &below)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The smallest files with this very failure, whatever the baseline does on them.
fn core(case: &Investigation<'_>, builds: &mut Builds) -> Result<Suspect, Halt> {
    let is_itself = |other: &Suspect| case.signature.options.is_subset(&other.signature().options);
    let (core, cut_short) = descend(case.suspect.trial(), |smaller| {
        let Some(smaller) = case.suspect.in_trial(smaller.clone()).filter(is_itself) else { return Ok(false) };
        Ok(matches!(builds.retest(&smaller, Target::Head, Patience::Steady)?, Retest::Same(_)))
    });
    cut_short.map_or_else(|| Ok(case.suspect.in_trial(core).unwrap_or_else(|| case.suspect.clone())), Err)
}

/// Whether both builds end in the head's crash once the property is the plainest. The new syntax may only have kept
/// a name in use, so all names are kept. No oracle need know what these files mean.
fn is_old_crash_of_the_model(suspect: &Suspect, builds: &mut Builds) -> Result<bool, Halt> {
    let crash = |binary: &mut dyn Binary, job: &Job| match &binary.run(job)?.outcome {
        Outcome::Crashed(message) => Ok::<_, Halt>(Some(Fault::crash(message))),
        _ => Ok(None),
    };
    let job = suspect.trial().job(builds.dialect(Role::Head));
    let (property, options) = (Some(PLAINEST_PROPERTY.into()), job.options.with(&Options::trusted(KEEP_VARIABLES)));
    let plainer = Job { property, options, ..job.clone() };
    builds.with_both(Patience::Steady, |head, baseline| {
        let Some(own) = crash(head, &job)? else { return Ok(false) };
        Ok([crash(head, &plainer)?, crash(baseline, &plainer)?].iter().all(|other| other.as_ref() == Some(&own)))
    })
}

/// Files one step smaller, which the baseline can run and which need not fail.
/// A new analysis may share the faulty code of an old one, which then fails on other models only.
fn in_old_syntax<'p>(case: &Investigation<'p>, builds: &mut Builds) -> Result<Option<Investigation<'p>>, Halt> {
    if case.baseline != Baseline::NoAnswer {
        return Ok(None);
    }
    let (trial, dialect) = (case.suspect.trial(), builds.dialect(Role::Baseline));
    let smaller = trial.smaller().filter_map(|smaller| case.suspect.in_trial(smaller));
    for plainer in smaller.filter(|plainer| plainer.signature().is_same_fault(&case.signature)) {
        if builds.run(Role::Baseline, &plainer.trial().job(dialect), Patience::Steady)?.completed {
            return Ok(Some(Investigation::open(plainer, case.place, builds)));
        }
    }
    Ok(None)
}

fn is_shared_among(
    candidates: impl Iterator<Item = Suspect>,
    sought: &Investigation<'_>,
    builds: &mut Builds,
) -> Result<bool, Halt> {
    let is_shared = |baseline| baseline == Baseline::Same;
    let found = failures_among(builds, candidates, &sought.signature, sought.place, is_shared)?;
    Ok(found.iter().any(|other| is_shared(other.baseline) && sought.signature.is_shown_by(&other.signature)))
}
