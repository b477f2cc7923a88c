//! The head against the baseline on one trial: what got worse, what got better, and what merely changed.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use super::lab::{Done, Lab, Role};
use super::pace::Patience;
use super::pursuit::pursue;
use super::retest::Target;
use super::suspect::Suspect;
use super::{Campaign, lock};
use crate::check::{Case, Difference, Fault, Relation, compare};
use crate::query::Outcome;
use crate::record::{Change, Confirmed};
use crate::subject::{Halt, Output};
use crate::text::truncate;
use crate::triage::Family;
use crate::trial::analysis::differences;
use crate::trial::{AnyTrial, Claim};

/// A kind of difference for aiming. The first regression may have an old bug beneath it, and its neighbour none.
const REGRESSION: &str = "a regression";

/// What comparing a trial came to.
#[derive(Default)]
pub struct Compared {
    /// Both builds finished one of its runs.
    pub counts: bool,
    pub regressions: Vec<Suspect>,
    /// What it adds to the trial's interest that the builds took different ways through the change, or wrote different things.
    pub divergence: f64,
}

impl Campaign<'_> {
    /// `runs` are those of the head that have not been compared yet.
    pub(super) fn compare(&self, lab: &mut Lab<'_>, trial: &AnyTrial, runs: &[Done]) -> Result<Compared, Halt> {
        // Builds that read different syntax can be compared by their verdicts only.
        let same_syntax = lab.dialect(Role::Head) == lab.dialect(Role::Baseline);
        let (mut compared, mut differs, mut changes) =
            (Compared::default(), !same_syntax && !runs.is_empty(), Vec::new());
        for (job, head) in runs.iter().filter(|_| same_syntax) {
            let baseline = lab.run(Role::Baseline, job, Patience::Quick)?;
            let finished = |output: &Output| output.outcome != Outcome::Unfinished;
            // Most such runs were merely near the limit.
            let head = if !finished(head) && finished(&baseline) {
                lab.run(Role::Head, job, Patience::Long)?
            } else {
                head.clone()
            };
            if finished(&head) && finished(&baseline) {
                let divergence = self.setup.divergence.as_ref().map_or(0.0, |it| it.note(&head.sites, &baseline.sites));
                (compared.counts, compared.divergence) = (true, compared.divergence.max(divergence));
            }
            let found = differences(job, &head, &baseline);
            differs |= finished(&baseline) && (head.outcome != baseline.outcome || !found.is_empty());
            changes.extend(found.into_iter().map(|difference| (job.clone(), difference.kind)));
        }
        lock(&self.notebook).evidence.compared += u64::from(compared.counts);
        if !differs {
            return Ok(compared);
        }
        for part in parts(trial) {
            compared.regressions.extend(self.weigh(lab, &part)?);
        }
        // A finding says more than a difference.
        let mut kinds: BTreeSet<String> = compared.regressions.first().map(|_| REGRESSION.into()).into_iter().collect();
        for (job, kind) in changes.into_iter().filter(|_| compared.regressions.is_empty()) {
            kinds.extend(lab.examining(|lab| self.note_change(lab, trial, &job, &kind))?.then_some(kind));
        }
        compared.divergence += self.setup.divergence.as_ref().map_or(0.0, |it| it.note_differences(kinds.into_iter()));
        Ok(compared)
    }

    /// Gives the regressions, and notes a fix.
    fn weigh(&self, lab: &mut Lab<'_>, trial: &AnyTrial) -> Result<Vec<Suspect>, Halt> {
        // The sides of a law are weighed on their own.
        let is_law = trial.as_case().is_some_and(|case| case.relation != Relation::Referee);
        let failures = |lab: &mut Lab<'_>, trial: &AnyTrial, target| {
            let mut found = Suspect::all_in(lab.rule(trial, target, Patience::Steady)?, trial);
            found.retain(|suspect| match suspect {
                Suspect::Case(failure) => {
                    trial.as_case().is_some() && (!is_law || failure.fault == Fault::Disagreement)
                }
                Suspect::Trial(_) => true,
            });
            Ok::<_, Halt>(found)
        };
        let (mut regressions, fixes) = (failures(lab, trial, Target::Regression)?, failures(lab, trial, Target::Fix)?);
        let mut last = |role| {
            let job = trial.job(lab.dialect(role));
            lab.run(role, &job, Patience::Steady).map(|output| (job, output))
        };
        let ((job, head), (_, baseline)) = (last(Role::Head)?, last(Role::Baseline)?);
        let answers = head.outcome.answer().zip(baseline.outcome.answer()).filter(|_| !is_law);
        if let Some(claim) = answers.and_then(|(head, baseline)| Claim::lost(trial, &job, head, baseline)) {
            regressions.extend(failures(lab, &claim, Target::Regression)?);
        }
        let traits = trial.traits();
        if regressions.iter().any(|regression| !regression.fault().is_bare_signal()) {
            lock(&self.notebook).evidence.balance.entry(traits.family).or_default().worse += 1;
        }
        // To say nothing is no way to put an answer right.
        let fix = fixes.into_iter().find(|fix| *fix.fault() != Fault::Hang && head.completed && regressions.is_empty());
        let contradiction = answers.and_then(|(head, baseline)| match compare(head, baseline, false) {
            Ok(Difference::Contradictory(point)) => Some(point),
            _ => None,
        });
        match (fix, contradiction.filter(|_| regressions.is_empty())) {
            (Some(fix), _) => lab.examining(|lab| self.note_fix(lab, fix, traits.family))?,
            (None, Some(point)) => {
                let place = if point.is_empty() { String::new() } else { format!(" at {point}") };
                let summary = format!("the answer changed{place}, from {} to {}", baseline.outcome, head.outcome);
                example(lab, trial, traits.subject, &summary).add_to(&mut lock(&self.notebook).record.unjudged_changes);
            }
            (None, None) => {}
        }
        Ok(regressions)
    }

    /// The first fix of each analysis is shrunk, to serve as its example.
    fn note_fix(&self, lab: &mut Lab<'_>, mut fix: Suspect, family: Family) -> Result<(), Halt> {
        // The baseline's crash may be one that comes and goes.
        if fix.fault().is_bare_signal() && !matches!(lab.confirm(&fix, Target::Baseline)?, Some((_, Confirmed::Always)))
        {
            return Ok(());
        }
        let (analysis, mut summary) = (fix.trial().traits().subject, String::new());
        let first = {
            let mut notebook = lock(&self.notebook);
            notebook.evidence.balance.entry(family).or_default().better += 1;
            notebook.record.fixes.iter().all(|known| known.analysis != analysis)
        };
        if first {
            fix = pursue(lab, fix, Target::Fix, NonZeroUsize::MIN).smallest;
            summary = format!("on the baseline, {}", fix.verdict());
        }
        example(lab, &fix.trial(), analysis, &summary).add_to(&mut lock(&self.notebook).record.fixes);
        Ok(())
    }
}

/// A case as its questions, each for the referee, and then its law. Any other trial is one part.
fn parts(trial: &AnyTrial) -> Vec<AnyTrial> {
    let Some(case) = trial.as_case() else { return vec![trial.clone()] };
    let questions = case.questions().unwrap_or_default().into_iter();
    let law = (case.relation != Relation::Referee).then(|| trial.clone());
    questions.map(|question| Arc::new(Case::refereed(question)) as AnyTrial).chain(law).collect()
}

fn example(lab: &Lab<'_>, trial: &AnyTrial, analysis: String, summary: &str) -> Change {
    let job = trial.job(lab.dialect(Role::Head));
    let (model, property, options) = (job.model, job.property.unwrap_or_default(), job.options.to_string());
    Change { analysis, count: 1, summary: truncate(summary, 600), model, property, options }
}
