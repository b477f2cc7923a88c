//! One trial's way through the stages: scheduled, drawn, judged, compared, learnt from, and investigated if it fails.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::compare::{Compared, Comparison};
use super::execute::{Builds, Patience, Role};
use super::feedback::Feedback;
use super::investigate::{Place, investigate};
use super::schedule::{Deal, Schedule, Stream, Turn};
use super::shared::{Shared, lock};
use super::tuning::COMPARED_EVERY;
use crate::check::Doubt;
use crate::corpus::Origin;
use crate::coverage::Sites;
use crate::generate::{Luck, ModelIndex};
use crate::record::{CheckRecord, Counts, Found};
use crate::subject::{Halt, Job};
use crate::text::counted;
use crate::trial::survey::{Survey, survey};
use crate::trial::{AnyTrial, Done, Round, Ruling, Source, Suspect};

pub struct Search<'a> {
    shared: &'a Shared<'a>,
    sources: Vec<Source>,
    /// One for each check of the plan, with what the head lacks for it.
    records: Vec<CheckRecord>,
    schedule: Mutex<Schedule<'a>>,
    feedback: Feedback,
    comparison: Comparison,
}

/// What the turns of one round have done already, so that none does it again.
#[derive(Default)]
struct Seen {
    counted: HashSet<Arc<Job>>,
    compared: HashSet<Arc<Job>>,
    investigated: Vec<Suspect>,
}

/// A trial, and what the head made of it.
struct Judged {
    trial: AnyTrial,
    counts: Counts,
    refusal: Option<String>,
    suspects: Vec<Suspect>,
    /// It did not hold where that was to be expected.
    excused: bool,
    runs: Vec<Done>,
    sites: Sites,
}

impl<'a> Search<'a> {
    pub fn probe(shared: &'a Shared<'a>, builds: &mut Builds) -> Result<Self, Halt> {
        let (checks, session) = (&shared.plan.config.checks, &shared.setup.session);
        let base = session.baseline.as_ref().and_then(|baseline| baseline.version.commit.clone());
        let (probed, survey) = builds.probing(shared.brief, |probe| {
            let probed = shared.setup.sources(probe)?;
            Ok((probed, if shared.setup.head_finishes { survey(probe, base)? } else { Survey::default() }))
        })?;
        shared.journal().note_survey(survey)?;
        let record = |(check, probed): (&crate::check::Check, &Result<Source, String>)| {
            CheckRecord::new(check.name.clone(), probed.as_ref().err().cloned())
        };
        let records = checks.iter().zip(&probed).map(record).collect();
        let sources: Vec<Source> = probed.into_iter().flatten().collect();
        let (schedule, feedback) = (Mutex::new(Schedule::new(shared.plan, &sources)), Feedback::new(&sources));
        Ok(Self { shared, sources, records, schedule, feedback, comparison: Comparison::default() })
    }

    /// Takes the stream of the worker's last round, and gives that of this one. `None` once the search is over.
    pub fn play_round(&self, builds: &mut Builds, earlier: Option<Stream>) -> Result<Option<Stream>, Halt> {
        let (shared, deadlines) = (self.shared, &self.shared.deadlines);
        let wary = shared.journal().has_worsened(None);
        let in_time = if wary { &deadlines.searching_warily } else { &deadlines.searching }.check().is_ok();
        let deal = lock(&self.schedule).deal(earlier).filter(|_| in_time);
        self.comparison.shrink_examples(shared, builds, deal.is_none())?;
        let Some(Deal { stream, specification, index, turns }) = deal else { return Ok(None) };
        let luck = Luck::new(shared.plan.seed, index);
        for turns in turns.chunk_by(|a, b| a.omission == b.omission) {
            let narrowed = turns.first().and_then(|turn| turn.omission).map(|it| it.applied_to(specification));
            Round::play(narrowed.as_ref().unwrap_or(specification), |round| self.play(builds, round, turns, luck))?;
            builds.forget();
        }
        shared.observer.progress(lock(&self.schedule).verdicts);
        Ok(Some(stream))
    }

    fn play(&self, builds: &mut Builds, round: &mut Round<'_>, turns: &[Turn], luck: Luck) -> Result<(), Halt> {
        let (shared, mut seen) = (self.shared, Seen::default());
        // By the count of the first check, because a shard's indices share their remainders.
        let is_sampled = turns.first().is_some_and(|turn| turn.ordinal % COMPARED_EVERY == 1);
        let turns = turns.iter().filter_map(|turn| Some((turn, self.sources.get(turn.source)?)));
        for (turn, source) in turns.take_while(|_| shared.deadlines.searching.check().is_ok()) {
            // The trials of a supply may take much longer than a plain case.
            builds.pace_for(source.supply.as_ref().map(|_| turn.source));
            let (started, investigating) = (Instant::now(), builds.performance.triage_seconds);
            let kept = self.feedback.pick_kept(source, luck);
            let Some(trial) = round.draw(source, luck, kept.as_ref()).filter(|it| !self.is_doomed(turn, it)) else {
                self.account(turn, Counts { seconds: started.elapsed().as_secs_f64(), ..Counts::default() }, None);
                continue;
            };
            let judged = judge(builds, round, trial, &mut seen)?;
            // The oracles of a supply leave much of what is printed unjudged. With a diff, what ran decides instead.
            let sampled = is_sampled || source.supply.is_some() && shared.aiming().is_none();
            let compared = self.compare(builds, &judged, sampled, &mut seen);
            // Shrinking a difference would starve the very check that shows it.
            let seconds = started.elapsed().as_secs_f64() - (builds.performance.triage_seconds - investigating);
            let tested = compared.as_ref().is_ok_and(|compared| judged.tests(compared));
            let Judged { trial, sites, counts, refusal, suspects, .. } = judged;
            self.feedback.learn(shared, turn.source, tested.then_some(&sites), seconds);
            self.account(turn, Counts { seconds, ..counts }, refusal);
            // No index gives a variation again.
            let place = self.place(turn, source, kept.is_none().then_some(luck.index), &trial);
            self.investigate(builds, compared, suspects, &place, &mut seen)?;
            if counts.conclusive > 0 {
                self.feedback.keep(shared, builds, &self.sources, &trial, &sites)?;
            }
        }
        Ok(())
    }

    fn is_doomed(&self, turn: &Turn, trial: &AnyTrial) -> bool {
        turn.avoids_triggers && self.shared.journal().has_old_trigger(&trial.traits())
    }

    fn compare(&self, builds: &mut Builds, judged: &Judged, sampled: bool, seen: &mut Seen) -> Result<Compared, Halt> {
        let (shared, Judged { trial, sites, runs, .. }) = (self.shared, judged);
        // Once an answer has got worse, fixes are looked for as hard as failures are, so that the two can be weighed.
        let is_due = builds.has_baseline()
            && (sampled
                || shared.plan.max_models.is_some()
                || judged.excused
                || !judged.suspects.is_empty()
                || shared.aiming().is_some_and(|meter| meter.is_touched_by(sites))
                || shared.journal().has_worsened(Some(trial.traits().family)));
        let new: Vec<&Done> = runs.iter().filter(|(job, _)| is_due && seen.compared.insert(job.clone())).collect();
        self.comparison.compare(shared, builds, trial, &new)
    }

    fn account(&self, turn: &Turn, counts: Counts, refusal: Option<String>) {
        let favour = self.feedback.favour(turn.source);
        lock(&self.schedule).account(turn, counts, refusal, favour);
    }

    /// What the budget cut short is still passed on, so that it is noted as unsettled.
    fn investigate(
        &self,
        builds: &mut Builds,
        compared: Result<Compared, Halt>,
        mut suspects: Vec<Suspect>,
        place: &Place<'_>,
        seen: &mut Seen,
    ) -> Result<(), Halt> {
        let mut outcome = compared.map(|compared| drop(suspects.splice(0..0, compared.regressions)));
        for suspect in suspects {
            if !seen.investigated.iter().any(|earlier| suspect.repeats(earlier)) {
                seen.investigated.push(suspect.clone());
                outcome = investigate(self.shared, builds, suspect, place).and(outcome);
            }
        }
        outcome
    }

    fn place<'s>(&self, turn: &Turn, source: &'s Source, model: Option<ModelIndex>, trial: &AnyTrial) -> Place<'s> {
        let (check, seconds) = (source.check.name.clone(), self.shared.elapsed().as_secs_f64());
        let origin =
            Origin { check: Some(check.clone()), seed: Some(self.shared.plan.seed), model, ..Origin::default() };
        let found = Found { check, ordinal: turn.ordinal, seconds };
        Place { origin, found, drawn: Some(trial.clone()), source: Some(source) }
    }

    /// `is_short` says that nothing but the budget can have ended it early.
    pub fn report(&self, is_short: bool) {
        let (schedule, mut journal) = (lock(&self.schedule), self.shared.journal());
        journal.evidence.checks = self.records.clone();
        schedule.report(&mut journal.evidence.checks);
        let left_out = self.sources.iter().flat_map(|source| &source.supply).flat_map(|supply| supply.omissions());
        journal.evidence.omissions.extend(left_out.collect::<std::collections::BTreeSet<_>>());
        journal.evidence.omissions.extend(schedule.omissions());
        match (schedule.fewest_models(), self.shared.plan.max_models) {
            (Some(0), _) if is_short && schedule.verdicts == 0 => journal.note_too_short("the search had hardly begun"),
            (Some(reached), Some(most)) if reached < most => {
                let reached = counted(reached, "model");
                let warning = format!("the budget ended after {reached}, short of the {most} that were asked for");
                journal.record.warnings.push(warning);
            }
            _ => {}
        }
    }
}

fn judge(builds: &mut Builds, round: &mut Round<'_>, trial: AnyTrial, seen: &mut Seen) -> Result<Judged, Halt> {
    let on_head = |builds: &mut Builds| builds.with_head(Patience::Quick, |head| round.judge(&trial, head));
    let (ruling, runs) = builds.recording(Role::Head, on_head)?;
    let excused = trial.may_fail() && !matches!(ruling, Ruling::Holds { .. });
    // Files that nobody has promised to be valid or small say nothing against their check.
    let passed_over = trial.may_be_refused() && matches!(ruling, Ruling::Inconclusive(_));
    let ruling = if excused || passed_over { Ruling::Inconclusive(Doubt::Inapplicable) } else { ruling };
    let (counts, refusal) = tally(&ruling, runs.len());
    if counts.conclusive > 0 && runs.iter().filter(|(job, _)| seen.counted.insert(job.clone())).count() > 0 {
        builds.performance.verdicts += 1;
    }
    let mut sites = Sites::default();
    runs.iter().for_each(|(_, output)| sites.extend(&output.sites));
    Ok(Judged { suspects: Suspect::all_in(ruling, &trial), trial, counts, refusal, excused, runs, sites })
}

impl Judged {
    /// Whether it has tested the lines that it ran. A failure that the baseline shares has not.
    fn tests(&self, compared: &Compared) -> bool {
        self.counts.conclusive > 0
            || compared.both_finished && self.counts.failures == 0 && !self.excused
            || compared.differs
    }
}

/// What a trial adds to the counts of its check, and the message with which it was refused.
fn tally(ruling: &Ruling, runs: usize) -> (Counts, Option<String>) {
    let counts = Counts { models: 1, analyses: runs as u64, ..Counts::default() };
    match ruling {
        Ruling::Holds { trivial } => (Counts { conclusive: 1, trivial: u64::from(*trivial), ..counts }, None),
        Ruling::Inconclusive(Doubt::Refused(message)) => (Counts { refused: 1, ..counts }, Some(message.clone())),
        Ruling::Inconclusive(Doubt::Inapplicable) => (Counts::default(), None),
        Ruling::Inconclusive(_) => (counts, None),
        _ => (Counts { failures: 1, ..counts }, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_trial_that_applies_counts_as_a_model() {
        let counted = |ruling| {
            let (Counts { models, conclusive, refused, .. }, refusal) = tally(&ruling, 1);
            ([models, conclusive, refused], refusal)
        };
        assert_eq!(counted(Ruling::Holds { trivial: false }), ([1, 1, 0], None));
        assert_eq!(counted(Ruling::Inconclusive(Doubt::NoClaim)), ([1, 0, 0], None));
        assert_eq!(counted(Ruling::Inconclusive(Doubt::Refused("no".into()))), ([1, 0, 1], Some("no".into())));
        assert_eq!(counted(Ruling::Inconclusive(Doubt::Inapplicable)), ([0; 3], None));
    }
}
