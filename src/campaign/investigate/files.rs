//! Judging and shrinking one model that a user brings.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::{Investigation, Place};
use crate::campaign::Session;
use crate::campaign::execute::{Builds, Patience, Role};
use crate::campaign::setup::Setup;
use crate::check::{Case, CheckName, Failure, Inquiry, Verdict, judge};
use crate::corpus::{Origin, Witness};
use crate::query::Outcome;
use crate::record::{Confirmed, Observation};
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Input, Job, Stop};
use crate::trial::{Flawed, Suspect};

pub struct Judgement {
    /// One for each side.
    pub outcomes: Vec<Outcome>,
    pub verdict: Verdict,
    /// The CPU time of the slowest side.
    slowest: Duration,
}

impl Session {
    /// `as_written` is the user's own text for a case of one side, so that IMITATOR's parser is judged too.
    pub fn judge(
        &self,
        case: &Case,
        as_written: Option<&Input>,
        limit: Duration,
        stop: &Stop,
    ) -> Result<Judgement, Halt> {
        let mut builds = Builds::new(&Setup::from(self.clone()), stop)?;
        builds.least_limit = limit;
        let questions = case.questions().unwrap_or_default();
        let (mut outcomes, mut slowest) = (Vec::new(), Duration::ZERO);
        for question in &questions {
            let job = as_written.map_or_else(|| Job::asking(question, self.head.dialect), |input| input.clone().into());
            let run = builds.run(Role::Head, &job, Patience::Fresh)?;
            slowest = slowest.max(run.cpu);
            outcomes.push(run.outcome.clone());
        }
        let verdict =
            judge(case, &questions, &outcomes, &mut Referee::new(&case.model, Effort::THOROUGH), Inquiry::default());
        Ok(Judgement { outcomes, verdict, slowest })
    }

    /// A witness for a failure of `judgement`, and for each other bug met on the way. When the budget ends, the best so far.
    pub fn shrink(
        &self,
        judgement: &Judgement,
        origin: &Origin,
        jobs: NonZeroUsize,
        budget: Duration,
        stop: &Stop,
    ) -> Result<Vec<Witness>, Halt> {
        self.witnesses((judgement.verdict.clone().failures(), None), judgement.slowest, origin, jobs, budget, stop)
    }

    /// Like [`Self::shrink`], for trials of any kind. Shrinking ends after `budget`, and confirming at `stop`.
    /// `slowest` is the CPU time of their runs.
    pub(crate) fn witnesses(
        &self,
        (failures, flawed): (Vec<Failure>, Option<Flawed>),
        slowest: Duration,
        origin: &Origin,
        jobs: NonZeroUsize,
        budget: Duration,
        stop: &Stop,
    ) -> Result<Vec<Witness>, Halt> {
        let mut queue: Vec<Suspect> =
            failures.into_iter().map(Suspect::from).chain(flawed.map(Suspect::from)).collect();
        let shrinking = stop.within(budget);
        let mut builds = Builds::new(&Setup::from(self.clone()), &shrinking)?;
        builds.least_limit = slowest * 3;
        builds.allow_jobs(jobs.get());
        let place = Place::outside_the_search(CheckName("report".into()), origin.clone());
        // Also after an interruption, so that the work so far is not lost.
        let confirming =
            || if stop.is_interrupted() { Stop::default().within(Duration::from_secs(3)) } else { stop.clone() };
        let (given, mut next, mut observations) = (queue.len(), 0, Vec::<Observation>::new());
        while let Some(suspect) = queue.get(next).cloned().filter(|_| next == 0 || shrinking.check().is_ok()) {
            next += 1;
            let mut investigation = Investigation::open(suspect, &place, &builds);
            let mut investigate = || {
                builds.stop_at(&confirming());
                investigation.ask_baseline(&mut builds, Patience::Generous)?;
                builds.stop_at(&shrinking);
                let (others, _) = investigation.shrink(&mut builds, confirming)?;
                queue.extend(others.into_iter().filter(|_| next <= given));
                investigation.confirm(&mut builds)
            };
            let worth_keeping = match investigate() {
                // The user's own failure has shown at every step, so it is kept where there is no time to confirm it.
                Err(Halt::Stopped) => next == 1,
                confirmed => confirmed? == Some(Confirmed::Always),
            };
            if worth_keeping && observations.iter().all(|known| !known.signature().covers(&investigation.signature)) {
                observations.push(investigation.observation(&mut builds));
            }
        }
        Ok(observations.into_iter().map(|one| one.witness).collect())
    }
}
