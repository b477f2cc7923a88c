//! Judging and shrinking one model that a user brings.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::Session;
use super::evidence::Confirmation;
use super::lab::{Lab, Role, Target};
use super::pace::Patience;
use super::pursuit::pursue;
use crate::check::{Case, Failure, Inquiry, Verdict, judge};
use crate::corpus::{Origin, Witness};
use crate::query::Outcome;
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Input, Stop};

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
        let mut lab = Lab::new(self, stop.clone())?;
        lab.pace.floor = limit;
        let questions = case.questions().unwrap_or_default();
        let (mut outcomes, mut slowest) = (Vec::new(), Duration::ZERO);
        for question in &questions {
            let own = as_written.map(|input| lab.run(Role::Head, input, Patience::Fresh)).transpose()?;
            // The file may be in the syntax of another release.
            let run = own
                .filter(|run| !matches!(run.outcome, Outcome::Refused(_)))
                .map_or_else(|| lab.run(Role::Head, &Input::new(question, self.head.dialect), Patience::Fresh), Ok)?;
            slowest = slowest.max(run.cpu);
            outcomes.push(run.outcome);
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
        let shrinking = stop.within(budget);
        let mut lab = Lab::new(self, shrinking.clone())?;
        lab.pace.floor = judgement.slowest * 3;
        let mut queue: Vec<Failure> = judgement.verdict.clone().failures();
        let given = queue.len();
        let mut witnesses: Vec<Witness> = Vec::new();
        let mut next = 0;
        while let Some(failure) = queue.get(next).cloned().filter(|_| next == 0 || shrinking.check().is_ok()) {
            lab.stop = shrinking.clone();
            let (shrunk, bycatch) = pursue(&mut lab, failure.clone(), Target::Head, jobs);
            next += 1;
            queue.extend(bycatch.into_iter().filter(|_| next <= given));
            if let Some(Halt::Broken(reason)) = shrunk.cut_short {
                return Err(Halt::Broken(reason));
            }
            // Also after an interruption, so that the work so far is not lost.
            lab.stop =
                if stop.is_interrupted() { Stop::default().within(Duration::from_secs(3)) } else { stop.clone() };
            if let Confirmation::Always(confirmed) = lab.confirm(&shrunk.failure, Target::Head)? {
                let signature = lab.diagnose(&confirmed)?.signature;
                if witnesses.iter().all(|known| !known.manifest.signature.covers(&signature)) {
                    witnesses.push(lab.witness(&confirmed, signature, &[], &failure, origin.clone())?);
                }
            }
        }
        Ok(witnesses)
    }
}
