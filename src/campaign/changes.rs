//! The head against the baseline, directly.

use std::num::NonZeroUsize;

use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use super::pursuit::pursue;
use super::{Campaign, lock};
use crate::check::{Case, Difference, Failure, Fault, compare};
use crate::query::{Outcome, Question};
use crate::record::Change;
use crate::subject::Halt;
use crate::triage::Signature;

/// One for each setting of the garbage collector.
const SHAKES_OF_A_CRASH: u8 = 4;

impl Campaign<'_> {
    /// Puts a question that the head has had to the baseline. Gives the regressions, and records any other change.
    pub(super) fn compare(&self, lab: &mut Lab<'_>, question: &Question) -> Result<Vec<Failure>, Halt> {
        let Some(mut head) = lab.recall(question).cloned() else { return Ok(Vec::new()) };
        let baseline = lab.ask(Role::Baseline, question, Patience::Quick)?;
        if head == Outcome::Unfinished && baseline.answer().is_some() {
            // Most such runs were merely near the limit.
            head = lab.ask(Role::Head, question, Patience::Long)?;
        }
        let differs_at = match (&head, &baseline) {
            (_, Outcome::Unfinished | Outcome::Refused(_)) => return Ok(Vec::new()),
            _ if head == baseline => return Ok(Vec::new()),
            (Outcome::Answered(ours), Outcome::Answered(theirs)) => match compare(ours, theirs, false) {
                Ok(Difference::Contradictory(point)) => Some(point),
                _ => return Ok(Vec::new()),
            },
            _ => None,
        };
        let case = Case::refereed(question.clone());
        let regressions = lab.test(&case, Target::Regression, Patience::Steady, None)?.failures();
        let fix = lab
            .test(&case, Target::Fix, Patience::Steady, None)?
            .failures()
            .into_iter()
            .find(|fix| fix.fault != Fault::Hang && head.answer().is_some());
        if let Some(fix) = fix {
            self.record_fix(lab, fix)?;
        } else if let Some(point) = differs_at.filter(|_| regressions.is_empty()) {
            let place = if point.is_empty() { String::new() } else { format!(" at {point}") };
            self.change(question, format!("the answer changed{place}, from {baseline} to {head}"))
                .add_to(&mut lock(&self.record).unjudged_changes);
        }
        Ok(regressions)
    }

    /// Records a law that the head keeps and the baseline breaks. It shows fixes that the referee cannot judge.
    pub(super) fn compare_law(&self, lab: &mut Lab<'_>, kept: &Case) -> Result<(), Halt> {
        let broken = lab.test(kept, Target::Fix, Patience::Quick, None)?.failures();
        broken.into_iter().filter(|fix| fix.fault == Fault::Disagreement).try_for_each(|fix| self.record_fix(lab, fix))
    }

    /// The first fix of each analysis is shrunk, to serve as its example and to tell a cure from luck.
    fn record_fix(&self, lab: &mut Lab<'_>, mut fix: Failure) -> Result<(), Halt> {
        // The baseline's crash may be one that comes and goes.
        for round in (0..SHAKES_OF_A_CRASH).filter(|_| fix.fault.is_bare_signal()) {
            if lab.reproduce(&fix, Target::Baseline, Patience::Shaken(round))?.is_err() {
                return Ok(());
            }
        }
        let asked = fix.case.properties().last().map_or("", |property| property.analysis()).to_owned();
        let (family, mut cured) = (Signature::of(&fix).analysis, Ok(false));
        if lock(&self.record).fixes.iter().all(|known| known.analysis != asked) {
            fix = pursue(lab, fix, Target::Fix, NonZeroUsize::MIN).0.failure;
            cured = lab.is_cured(&fix);
        }
        lock(&self.ledger).balance.credit(family, cured == Ok(true));
        if let Some(question) = fix.case.questions().and_then(|mut questions| questions.pop()) {
            let first = lock(&self.record).fixes.iter().all(|known| known.analysis != asked);
            let summary = if first { format!("on the baseline, {}", fix.statement().verdict) } else { String::new() };
            Change { analysis: asked, ..self.change(&question, summary) }.add_to(&mut lock(&self.record).fixes);
        }
        cured.map(drop)
    }

    /// For an introduced failure with an old bug at its core, the example to report if the change is excused for it.
    pub(super) fn uncovered(&self, lab: &mut Lab<'_>, failure: &Failure) -> Result<Option<Change>, Halt> {
        let confirming = std::mem::replace(&mut lab.stop, self.shrinking.clone());
        let has_old_core = lab.has_old_core(failure);
        lab.stop = confirming;
        // With no time left to tell, the balance alone decides.
        let excusable =
            has_old_core.or_else(|halt| if matches!(halt, Halt::Stopped) { Ok(true) } else { Err(halt) })?;
        let question = failure.case.questions().filter(|_| excusable).and_then(|mut questions| questions.pop());
        Ok(question.map(|question| self.change(&question, failure.statement().verdict)))
    }

    fn change(&self, Question { model, property, options }: &Question, summary: String) -> Change {
        Change {
            analysis: property.analysis().into(),
            count: 1,
            summary: crate::text::truncate(&summary, 600),
            model: model.prepared_for(property).to_imi(self.session.head.dialect),
            property: property.to_imiprop(),
            options: options.to_string(),
        }
    }
}
