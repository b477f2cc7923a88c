//! A worker's search: one random model after the other.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::lab::{Lab, Role};
use super::pace::Patience;
use super::schedule::{Round, Schedule};
use super::specimen::Sighting;
use super::{Campaign, lock};
use crate::check::{Case, Doubt, Failure, Inquiry, Relation, Verdict, judge};
use crate::generate::{ModelIndex, Slots, generate};
use crate::model::{Binary, Formula, Unary};
use crate::query::{Outcome, Question};
use crate::record::Counts;
use crate::referee::{Effort, Referee};
use crate::subject::Halt;
use crate::triage::Family;

/// One model in this many is put to the baseline too, even where nothing fails.
const COMPARED_EVERY: u64 = 3;
/// One model in this many gets a long run, so that short limits hide no class of bug.
const PATIENT_EVERY: u64 = 61;
/// Long runs stop while time-outs have taken more than this share of the time.
const MOST_TIMEOUT_SHARE: f64 = 0.09;

/// How much of the zone graph a question explores. If one does not finish, none that explores as much will.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Bounded,
    /// Up to inclusion of zones, and not beyond the goal.
    UpToGoal,
    UpToInclusion,
    /// Up to equality of zones, or with a clock that is never reset.
    Everything,
}

fn extent(Question { property, options, .. }: &Question) -> Extent {
    let by_equality = matches!(options.value("-comparison"), Some("equality" | "including" | "none"))
        || matches!(property.formula, Formula::Binary(Binary::Ew, ..) | Formula::Unary(Unary::EfTmin, _));
    match Family::of(property) {
        _ if options.has("-depth-limit") || property.formula == Formula::Valid => Extent::Bounded,
        _ if by_equality => Extent::Everything,
        Family::Reachability if property.window.is_none() => Extent::UpToGoal,
        Family::Deadlock | Family::Game | Family::Optimisation | Family::Reachability => Extent::UpToInclusion,
        _ => Extent::Everything,
    }
}

/// What the checks of one model share.
struct Visit<'m> {
    referee: Referee<'m>,
    patience: Patience,
    compare: bool,
    /// The least extent that has not finished.
    diverges: Option<Extent>,
    /// The questions on which a verdict already rests.
    counted: HashSet<Question>,
    compared: HashSet<Question>,
    /// The failures that have been passed on, since several checks may meet the same.
    reported: Vec<Failure>,
}

impl Campaign<'_> {
    pub(super) fn search(&self, lab: &mut Lab<'_>, schedule: &Mutex<Schedule<'_>>) -> Result<(), Halt> {
        loop {
            self.searching.check()?;
            let Some(round) = lock(schedule).deal() else { return Ok(()) };
            self.visit(lab, &round, schedule)?;
            lab.forget();
            self.observer.progress(lock(schedule).verdicts);
        }
    }

    /// From then on fixes are looked for on every model, as failures are, so that their counts can be weighed.
    fn has_worsened(&self, case: &Case) -> bool {
        case.properties().any(|property| lock(&self.ledger).balance.worsened(Family::of(property)) > 0)
    }

    fn visit(&self, lab: &mut Lab<'_>, round: &Round<'_>, schedule: &Mutex<Schedule<'_>>) -> Result<(), Halt> {
        let (seed, ModelIndex(number)) = (self.plan.seed, round.index);
        let specification =
            self.plan.config.specification(round.specification).map_err(|error| Halt::Broken(error.to_string()))?;
        let model = Arc::new(generate(specification, seed, round.index));
        let slots = Slots::draw(&model, specification, seed, round.index);
        // By the count of its first check, because a shard's indices share their remainders.
        let ordinal = round.checks.first().map_or(number, |(.., ordinal)| *ordinal);
        let affordable = lab.performance.timeout_seconds < MOST_TIMEOUT_SHARE * self.started.elapsed().as_secs_f64();
        let mut visit = Visit {
            referee: Referee::new(&model, Effort::QUICK),
            patience: if ordinal.is_multiple_of(PATIENT_EVERY) && affordable {
                Patience::Long
            } else {
                Patience::Quick
            },
            compare: self.session.baseline.is_some() && ordinal % COMPARED_EVERY == 1,
            diverges: None,
            counted: HashSet::new(),
            compared: HashSet::new(),
            reported: Vec::new(),
        };
        for &(slot, check, ordinal) in &round.checks {
            self.searching.check()?;
            let started = Instant::now();
            let (mut counts, mut refusal, mut failures) = (Counts::default(), None, Vec::new());
            let case = check.case(&model, &slots, seed, round.index);
            if let Some((case, questions)) = case.as_ref().and_then(|case| Some((case, case.questions()?))) {
                let verdict = visit.test(lab, case, &questions)?;
                let conclusive = !matches!(verdict, Verdict::Inconclusive(_));
                counts =
                    Counts { models: 1, analyses: questions.len() as u64, conclusive: conclusive.into(), ..counts };
                match verdict {
                    Verdict::Holds { trivial } => counts.trivial = trivial.into(),
                    Verdict::Fails(found) => (counts.failures, failures) = (1, found),
                    Verdict::Inconclusive(Doubt::Refused(message)) => (counts.refused, refusal) = (1, Some(message)),
                    Verdict::Inconclusive(Doubt::Inapplicable) => counts = Counts::default(),
                    Verdict::Inconclusive(_) => {}
                }
                if conclusive
                    && questions.iter().filter(|question| visit.counted.insert((*question).clone())).count() > 0
                {
                    lab.performance.verdicts += 1;
                }
                let compare = visit.compare || self.has_worsened(case);
                for question in
                    questions.iter().filter(|question| compare && visit.compared.insert((*question).clone()))
                {
                    failures.extend(self.compare(lab, question)?);
                }
                if compare && conclusive && counts.failures == 0 && case.relation != Relation::Referee {
                    self.compare_law(lab, case)?;
                }
            }
            counts.seconds = started.elapsed().as_secs_f64();
            lock(schedule).account(slot, counts, refusal);
            let rivals =
                case.filter(|case| case.relation == Relation::Equal).map(|case| case.sides).unwrap_or_default();
            let sighting = Sighting {
                check: check.name.clone(),
                ordinal,
                index: Some(round.index),
                seconds: self.started.elapsed().as_secs_f64(),
                rivals,
            };
            for failure in failures {
                if !visit.reported.iter().any(|earlier| earlier.fault == failure.fault && earlier.case == failure.case)
                {
                    visit.reported.push(failure.clone());
                    self.triage(lab, failure, &sighting)?;
                }
            }
        }
        Ok(())
    }
}

impl Visit<'_> {
    fn test(&mut self, lab: &mut Lab<'_>, case: &Case, questions: &[Question]) -> Result<Verdict, Halt> {
        let doomed = |question: &Question| {
            lab.recall(question).map_or(self.diverges.is_some_and(|least| extent(question) >= least), |outcome| {
                *outcome == Outcome::Unfinished
            })
        };
        if questions.iter().any(doomed) {
            return Ok(Verdict::Inconclusive(Doubt::Unfinished));
        }
        let outcomes = lab.ask_all(Role::Head, questions, self.patience)?;
        if let Some((question, _)) =
            questions.iter().zip(&outcomes).find(|(_, outcome)| **outcome == Outcome::Unfinished)
        {
            self.diverges = self.diverges.into_iter().chain([extent(question).max(Extent::UpToGoal)]).min();
        }
        Ok(judge(case, questions, &outcomes, &mut self.referee, Inquiry::default()))
    }
}
