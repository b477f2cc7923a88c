//! The head against the baseline on one trial: what got worse, what got better, and what merely changed.

mod differences;

use std::collections::BTreeSet;
use std::sync::Arc;

use self::differences::Differences;
use super::execute::{Builds, Patience, Role, Target};
use super::investigate::confirm;
use super::shared::Shared;
use crate::query::Outcome;
use crate::record::{Change, Confirmed};
use crate::subject::{Halt, Job, Output};
use crate::text::truncate;
use crate::trial::analysis::differences;
use crate::trial::{AnyTrial, Done, Suspect, Weighed, weigh};
use crate::words::as_clause;

/// A run that differs, and the kind of its difference.
type Changed = (Arc<Job>, String);

/// What comparing a trial came to.
#[derive(Default)]
pub struct Compared {
    /// In one of its runs.
    pub both_finished: bool,
    /// The head is worse, better, or confirmed to do otherwise.
    pub differs: bool,
    pub regressions: Vec<Suspect>,
}

#[derive(Default)]
pub struct Comparison {
    differences: Differences,
}

impl Comparison {
    /// `runs` are those of the head that have not been compared yet.
    pub fn compare(
        &self,
        shared: &Shared<'_>,
        builds: &mut Builds,
        trial: &AnyTrial,
        runs: &[&Done],
    ) -> Result<Compared, Halt> {
        let mut compared = Compared::default();
        let Some(changes) = changes_in(shared, builds, trial, runs, &mut compared)? else { return Ok(compared) };
        for part in builds.with_both(Patience::Steady, |head, baseline| weigh(trial, head, baseline))? {
            compared.differs |= note(shared, builds, &part)?;
            compared.regressions.extend(part.regressions);
        }
        // A finding says more than a difference. What IMITATOR warns of makes none.
        let makes_a_finding = compared.regressions.iter().any(|regression| !regression.signature().warned);
        let mut kinds = BTreeSet::new();
        for (job, kind) in changes.into_iter().filter(|_| !makes_a_finding) {
            // A case counts once, however many of its runs differ.
            if !kinds.contains(&kind)
                && builds.investigating(|builds| self.differences.note(shared, builds, trial, &job, &kind))?
            {
                compared.differs = true;
                kinds.insert(kind);
            }
        }
        shared.journal().evidence.differing += u64::from(compared.differs && compared.both_finished);
        Ok(compared)
    }

    /// It waits for the end of the budget, unless the search `is_over`.
    pub fn shrink_examples(&self, shared: &Shared<'_>, builds: &mut Builds, is_over: bool) -> Result<(), Halt> {
        let is_due = is_over || differences::is_time_for_examples(shared.elapsed(), shared.plan.budget);
        if is_due { self.differences.shrink_examples(shared, builds) } else { Ok(()) }
    }
}

/// `None` if the builds plainly do the same.
fn changes_in(
    shared: &Shared<'_>,
    builds: &mut Builds,
    trial: &AnyTrial,
    runs: &[&Done],
    compared: &mut Compared,
) -> Result<Option<Vec<Changed>>, Halt> {
    // Builds that read different syntax can be compared by their verdicts only.
    if builds.dialect(Role::Head) != builds.dialect(Role::Baseline) || runs.is_empty() {
        return Ok(runs.first().map(|_| Vec::new()));
    }
    let finished = |output: &Output| output.outcome != Outcome::Unfinished;
    let (mut differs, mut changes) = (false, Vec::new());
    for (job, head) in runs {
        let baseline = builds.run(Role::Baseline, job, Patience::Quick)?;
        // An option that is new changes nothing that the baseline did.
        if baseline.outcome.usage_error().is_some() && head.outcome.usage_error().is_none() {
            continue;
        }
        // Nor does new syntax, in files that nobody has promised to be valid.
        if trial.may_be_refused() && matches!(baseline.outcome, Outcome::Refused(_)) {
            continue;
        }
        // Most such runs were merely near the limit.
        let is_slow = !finished(head) && head.exhausted.is_none() && finished(&baseline);
        let head = if is_slow { builds.run(Role::Head, job, Patience::Long)? } else { head.clone() };
        compared.both_finished |= finished(&head) && finished(&baseline);
        let found = differences(job, &head, &baseline);
        differs |= finished(&baseline) && (head.outcome != baseline.outcome || !found.is_empty());
        changes.extend(found.into_iter().map(|difference| (job.clone(), difference.kind)));
    }
    shared.journal().evidence.compared += u64::from(compared.both_finished);
    Ok(differs.then_some(changes))
}

/// False if the part is neither worse nor better, nor has another answer.
fn note(shared: &Shared<'_>, builds: &mut Builds, part: &Weighed) -> Result<bool, Halt> {
    let Weighed { trial, regressions, fix, unjudged } = part;
    if regressions.iter().any(|regression| !regression.fault().is_bare_signal()) {
        shared.journal().evidence.balance.entry(trial.traits().family).or_default().worse += 1;
    }
    if let Some(summary) = unjudged {
        example(builds, trial, summary).add_to(&mut shared.journal().record.unjudged_changes);
    }
    let fixed = fix.as_ref().map(|fix| builds.investigating(|builds| note_fix(shared, builds, fix))).transpose()?;
    Ok(!regressions.is_empty() || unjudged.is_some() || fixed == Some(true))
}

/// The first fix of each analysis is shrunk, to serve as its example. False for a crash that comes and goes.
fn note_fix(shared: &Shared<'_>, builds: &mut Builds, fix: &Suspect) -> Result<bool, Halt> {
    if fix.fault().is_bare_signal() && !matches!(confirm(builds, fix, Target::Baseline)?, Some((_, Confirmed::Always)))
    {
        return Ok(false);
    }
    let (traits, mut change) = (fix.trial().traits(), example(builds, &fix.trial(), ""));
    shared.journal().evidence.balance.entry(traits.family).or_default().better += 1;
    if shared.journal().record.fixes.iter().all(|known| known.analysis != traits.subject) {
        let fix = builds.with(Target::Fix, Patience::Steady, |pair| Ok(fix.clone().shrink(pair).smallest))?;
        let summary = format!("on the baseline, {}", as_clause(&fix.verdict()));
        change = Change { analysis: traits.subject, ..example(builds, &fix.trial(), &summary) };
    }
    change.add_to(&mut shared.journal().record.fixes);
    Ok(true)
}

fn example(builds: &Builds, trial: &AnyTrial, summary: &str) -> Change {
    let job = trial.job(builds.dialect(Role::Head));
    let (model, property, options) = (job.model, job.property.unwrap_or_default(), job.options.to_string());
    Change { analysis: trial.traits().subject, count: 1, summary: truncate(summary, 600), model, property, options }
}
