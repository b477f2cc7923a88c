//! A worker's search: one trial after the other.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::aim::ingredients;
use super::investigate::Place;
use super::lab::{Done, Lab, Role};
use super::pace::{Pace, Patience};
use super::recipe::{Drawn, Recipe};
use super::schedule::{Round, Schedule, Stint, Turn};
use super::suspect::Suspect;
use super::visit::Visit;
use super::{Campaign, lock};
use crate::check::{Doubt, Relation};
use crate::corpus::Origin;
use crate::coverage::Sites;
use crate::generate::Luck;
use crate::model::Dialect;
use crate::record::{Counts, Found};
use crate::referee::Effort;
use crate::subject::{Halt, Job};
use crate::trial::{AnyTrial, Ruling};

/// One model in this many is put to the baseline too, even where nothing fails.
const COMPARED_EVERY: u64 = 3;
/// One model in this many gets a long run, so that short limits hide no class of bug.
const PATIENT_EVERY: u64 = 61;
/// Long runs stop while time-outs have taken more than this share of the time.
const MOST_TIMEOUT_SHARE: f64 = 0.09;

/// What the turns of one model share.
struct Shared<'r, 's> {
    schedule: &'r Mutex<Schedule<'s>>,
    /// Whether it is put to the baseline whatever happens.
    sampled: bool,
    /// The jobs on which a verdict already rests.
    counted: HashSet<Arc<Job>>,
    compared: HashSet<Arc<Job>>,
    /// The failures that have been passed on.
    reported: Vec<Suspect>,
}

impl Campaign<'_> {
    pub(super) fn search(&self, lab: &mut Lab<'_>, schedule: &Mutex<Schedule<'_>>) -> Result<(), Halt> {
        // The trials that code draws may take much longer than a plain case, and each check's have their own usual time.
        let mut paces: HashMap<usize, Pace> = HashMap::new();
        let mut stint = Stint::default();
        loop {
            let wary = lock(&self.notebook).has_worsened(None);
            if wary { &self.searching_warily } else { &self.searching }.check()?;
            self.shrink_examples_if_due(lab)?;
            let Some(round) = lock(schedule).deal(&mut stint) else { return self.shrink_examples(lab) };
            for turns in round.turns.chunk_by(|a, b| a.detour == b.detour) {
                let mut own_pace = turns
                    .first()
                    .filter(|turn| turn.supply.is_some())
                    .map(|turn| paces.entry(turn.slot).or_insert_with(|| Pace::new(self.setup.meter.is_ok())));
                own_pace.iter_mut().for_each(|pace| std::mem::swap(*pace, &mut lab.pace));
                self.play(lab, &round, turns, schedule)?;
                own_pace.iter_mut().for_each(|pace| std::mem::swap(*pace, &mut lab.pace));
                lab.forget();
            }
            self.observer.progress(lock(schedule).verdicts);
        }
    }

    /// The turns that share one model, or the one that draws its own trial.
    fn play(
        &self,
        lab: &mut Lab<'_>,
        round: &Round<'_>,
        turns: &[Turn<'_>],
        schedule: &Mutex<Schedule<'_>>,
    ) -> Result<(), Halt> {
        let (Some(first), seed, index) = (turns.first(), self.plan.seed, round.index) else { return Ok(()) };
        let steered = first.detour.map(|detour| detour.applied_to(round.specification));
        let specification = steered.as_ref().unwrap_or(round.specification);
        let affordable = lab.performance.timeout_seconds < MOST_TIMEOUT_SHARE * self.started.elapsed().as_secs_f64();
        // By the count of the check, because a shard's indices share their remainders.
        let patient = first.ordinal.is_multiple_of(PATIENT_EVERY) && affordable;
        let patience = if patient { Patience::Long } else { Patience::Quick };
        // The oracles of drawn trials leave much of what they print unjudged. With a diff, what they run decides instead.
        let is_coded = first.supply.is_some() && self.aiming().is_none();
        let sampled = first.ordinal % COMPARED_EVERY == 1 || is_coded || self.plan.max_models.is_some();
        let (counted, compared, reported) = Default::default();
        let mut shared = Shared { schedule, sampled, counted, compared, reported };
        let (luck, mut visit) = (Luck::new(seed, index), None);
        let drawn = first.supply.is_none().then(|| Drawn::new(specification, &luck));
        for turn in turns {
            self.searching.check()?;
            let recipe = self.recipe(turn, &luck, schedule);
            let own = drawn.as_ref().filter(|_| !recipe.is_variation());
            let draw = || match own {
                Some(drawn) => drawn.case(turn, &luck),
                None => recipe.draw(turn, specification),
            };
            self.take_turn(lab, turn, &recipe, &mut shared, draw, |lab, trial| match own.zip(trial.as_case()) {
                Some((Drawn { model, .. }, case)) => {
                    visit.get_or_insert_with(|| Visit::new(model)).test(lab, case, patience).map(Ruling::from)
                }
                None => trial.judge(&mut lab.binary(Role::Head, patience, Effort::QUICK)),
            })?;
        }
        Ok(())
    }

    fn take_turn(
        &self,
        lab: &mut Lab<'_>,
        turn: &Turn<'_>,
        recipe: &Recipe,
        shared: &mut Shared<'_, '_>,
        draw: impl FnOnce() -> Option<AnyTrial>,
        judge: impl FnOnce(&mut Lab<'_>, &AnyTrial) -> Result<Ruling, Halt>,
    ) -> Result<(), Halt> {
        let (started, examined) = (Instant::now(), lab.performance.triage_seconds);
        let Some(trial) = draw().filter(|trial| self.is_worth_running(trial, turn, recipe, shared)) else {
            lock(shared.schedule).account(
                turn,
                Counts { seconds: started.elapsed().as_secs_f64(), ..Counts::default() },
                None,
            );
            return Ok(());
        };
        let drawing = started.elapsed().as_secs_f64();
        let (ruling, runs) = lab.recording(Role::Head, |lab| judge(lab, &trial))?;
        let excused = trial.may_fail() && !matches!(ruling, Ruling::Holds { .. });
        let ruling = if excused { Ruling::Inconclusive(Doubt::Inapplicable) } else { ruling };
        let (mut counts, refusal) = tally(&ruling, &runs);
        if counts.conclusive > 0 && runs.iter().filter(|(job, _)| shared.counted.insert(job.clone())).count() > 0 {
            lab.performance.verdicts += 1;
        }
        let mut sites = Sites::default();
        runs.iter().for_each(|(_, output)| sites.extend(&output.sites));
        let mut suspects = Suspect::all_in(ruling, &trial);
        // Once an answer has got worse, fixes are looked for as hard as failures are, so that the two can be weighed.
        let compare = lab.has_baseline()
            && (shared.sampled
                || excused
                || !suspects.is_empty()
                || self.aiming().is_some_and(|meter| meter.is_touched_by(&sites))
                || lock(&self.notebook).has_worsened(Some(trial.traits().family)));
        let fresh: Vec<Done> =
            runs.into_iter().filter(|(job, _)| compare && shared.compared.insert(job.clone())).collect();
        let compared = self.compare(lab, &trial, &fresh);
        // A failure that the baseline shares has tested nothing.
        let tested = counts.conclusive > 0
            || compared.as_ref().is_ok_and(|compared| {
                compared.counts && counts.failures == 0 && !excused || !compared.regressions.is_empty()
            });
        let divergence = compared.as_ref().map_or(0.0, |compared| compared.divergence);
        let interest = self.aiming().map(|meter| meter.interest(&sites) + divergence);
        if let Some(meter) = self.setup.meter.as_ref().ok().filter(|_| tested) {
            meter.credit(&sites);
        }
        // Shrinking a difference would starve the very check that shows it.
        counts.seconds = started.elapsed().as_secs_f64() - (lab.performance.triage_seconds - examined);
        {
            let mut schedule = lock(shared.schedule);
            if let Some(interest) = interest.map(|interest| if tested { interest } else { 0.0 }) {
                schedule.leads(turn).note(recipe, interest, || trial.job(Dialect::Current));
                let reach = schedule.reach(turn);
                reach.note(&ingredients(&trial), interest);
                reach.note_cost(drawing, counts.seconds);
            }
            schedule.account(turn, counts, refusal);
        }
        // What the budget cut short is still passed on, so that it is noted as unsettled.
        let mut outcome = compared.map(|compared| drop(suspects.splice(0..0, compared.regressions)));
        for suspect in suspects {
            if !shared.reported.iter().any(|earlier| suspect.repeats(earlier)) {
                shared.reported.push(suspect.clone());
                outcome = self.triage(lab, suspect, &self.place(turn, recipe, &trial)).and(outcome);
            }
        }
        outcome?;
        if counts.conclusive > 0 { self.keep(lab, &trial, &sites, shared.schedule) } else { Ok(()) }
    }

    /// The meter, where there are changed lines to aim at. With a number of models to reach, none is passed over.
    pub(super) fn aiming(&self) -> Option<&crate::coverage::Meter> {
        self.setup.meter.as_deref().ok().filter(|meter| meter.is_aimed() && self.plan.max_models.is_none())
    }

    fn is_worth_running(&self, trial: &AnyTrial, turn: &Turn<'_>, recipe: &Recipe, shared: &Shared<'_, '_>) -> bool {
        let eaten = turn.steered && {
            let traits = trial.traits();
            lock(&self.notebook).is_triggered_by(&traits.needs, traits.family)
        };
        if eaten || self.aiming().is_none() {
            !eaten
        } else if recipe.is_variation() {
            let job = trial.job(Dialect::Current);
            lock(shared.schedule).leads(turn).is_untried(&job)
        } else {
            let ingredients = ingredients(trial);
            recipe.luck.dice("aim").fraction() < lock(shared.schedule).reach(turn).chance(&ingredients)
        }
    }

    fn place(&self, turn: &Turn<'_>, recipe: &Recipe, trial: &AnyTrial) -> Place {
        let (check, seconds) = (turn.check.name.clone(), self.started.elapsed().as_secs_f64());
        let rivals = trial.as_case().filter(|case| case.relation == Relation::Equal).map(|case| case.sides.clone());
        Place {
            origin: Origin {
                check: Some(check.clone()),
                seed: Some(self.plan.seed),
                // No index gives a variation again.
                model: Some(recipe.luck.index()).filter(|_| !recipe.is_variation() && recipe.kept.is_none()),
                ..Origin::default()
            },
            found: Found { check, ordinal: turn.ordinal, seconds },
            rivals: rivals.unwrap_or_default(),
        }
    }
}

/// What a trial adds to the counts of its check, and the message with which it was refused.
fn tally(ruling: &Ruling, runs: &[Done]) -> (Counts, Option<String>) {
    let counts = Counts { models: 1, analyses: runs.len() as u64, ..Counts::default() };
    match ruling {
        Ruling::Holds { trivial } => (Counts { conclusive: 1, trivial: u64::from(*trivial), ..counts }, None),
        Ruling::Fails(_) | Ruling::FailsAsCase(_) => (Counts { failures: 1, ..counts }, None),
        Ruling::Inconclusive(Doubt::Refused(message)) => (Counts { refused: 1, ..counts }, Some(message.clone())),
        Ruling::Inconclusive(Doubt::Inapplicable) => (Counts::default(), None),
        Ruling::Inconclusive(_) => (counts, None),
    }
}
