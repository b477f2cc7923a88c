//! One worker's way to the binaries. Each question is asked once, and its answer shared.

use std::collections::HashMap;

use super::Session;
use super::pace::{Pace, Patience};
use crate::check::{Case, Doubt, Failure, Inquiry, Verdict, judge};
use crate::query::{Outcome, Question};
use crate::record::Performance;
use crate::referee::{Effort, Referee};
use crate::subject::{Executor, Halt, Input, Run, Runner, Stop, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Head,
    Baseline,
}

/// Whose failures are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Head,
    Baseline,
    /// Failures of the head that the baseline does not share.
    Regression,
    /// Failures of the baseline that the head does not share.
    Fix,
}

pub struct Lab<'a> {
    pub session: &'a Session,
    pub stop: Stop,
    pub pace: Pace,
    pub performance: Performance,
    head: Runner,
    baseline: Option<Runner>,
    cache: HashMap<(Role, Question), (Patience, Outcome)>,
}

impl<'a> Lab<'a> {
    pub fn new(session: &'a Session, stop: Stop) -> Result<Self, Halt> {
        let runner = |subject: &Subject| Runner::new(&subject.program);
        Ok(Self {
            session,
            stop,
            pace: Pace::default(),
            performance: Performance::default(),
            head: runner(&session.head)?,
            baseline: session.baseline.as_ref().map(runner).transpose()?,
            cache: HashMap::new(),
        })
    }

    /// Empties the cache, so that memory does not grow with the number of models.
    pub fn forget(&mut self) {
        self.cache.clear();
    }

    /// The answer that the head has already given, if any.
    pub fn recall(&self, question: &Question) -> Option<&Outcome> {
        self.cache.get(&(Role::Head, question.clone())).map(|(_, outcome)| outcome)
    }

    pub fn ask(&mut self, role: Role, question: &Question, patience: Patience) -> Result<Outcome, Halt> {
        let key = (role, question.clone());
        let usable = |(waited, outcome): &&(Patience, Outcome)| {
            patience < Patience::Fresh && (*outcome != Outcome::Unfinished || *waited >= patience)
        };
        if let Some((_, outcome)) = self.cache.get(&key).filter(usable) {
            return Ok(outcome.clone());
        }
        let dialect =
            self.session.baseline.as_ref().filter(|_| role == Role::Baseline).unwrap_or(&self.session.head).dialect;
        let outcome = self.run(role, &Input::new(question, dialect), patience)?.outcome;
        self.cache.insert(key, (patience, outcome.clone()));
        Ok(outcome)
    }

    pub fn run(&mut self, role: Role, input: &Input, patience: Patience) -> Result<Run, Halt> {
        let (subject, runner) = match (role, &self.session.baseline, &mut self.baseline) {
            (Role::Baseline, Some(subject), Some(runner)) => (subject, runner),
            (Role::Baseline, ..) => return Err(Halt::Broken("there is no baseline".into())),
            (Role::Head, ..) => (&self.session.head, &mut self.head),
        };
        let executor = match patience {
            Patience::Fresh => Executor::Spawn,
            Patience::Shaken(round) => Executor::Shaken(round),
            _ => subject.executor,
        };
        let run = runner.run(input, executor, self.pace.limits(patience), &self.stop)?;
        self.performance.runs += 1;
        if run.outcome == Outcome::Unfinished {
            self.performance.timeout_seconds += run.cpu.as_secs_f64();
        } else if patience == Patience::Quick {
            self.pace.observe(run.cpu);
        }
        Ok(run)
    }

    /// After a side that does not finish, the others are not asked.
    pub fn ask_all(&mut self, role: Role, questions: &[Question], patience: Patience) -> Result<Vec<Outcome>, Halt> {
        let mut outcomes = Vec::new();
        for question in questions {
            let hopeless = outcomes.last() == Some(&Outcome::Unfinished);
            outcomes.push(if hopeless { Outcome::Unfinished } else { self.ask(role, question, patience)? });
        }
        Ok(outcomes)
    }

    /// Runs and judges a case. `lead` is a failure to look for again.
    pub fn test(
        &mut self,
        case: &Case,
        target: Target,
        patience: Patience,
        lead: Option<&Failure>,
    ) -> Result<Verdict, Halt> {
        let Some(questions) = case.questions() else { return Ok(Verdict::Inconclusive(Doubt::Inapplicable)) };
        let (accused, other) = match target {
            Target::Head | Target::Regression => (Role::Head, Role::Baseline),
            Target::Baseline | Target::Fix => (Role::Baseline, Role::Head),
        };
        let outcomes = self.ask_all(accused, &questions, patience)?;
        let effort = match lead {
            // Whether a crash or a hang recurs does not depend on the referee.
            Some(lead) if !lead.fault.has_valuation() => Effort::QUICK,
            _ if patience >= Patience::Generous => Effort::THOROUGH,
            Some(_) => Effort::FOCUSED,
            None => Effort::CAREFUL,
        };
        let mut referee = Referee::new(&case.model, effort);
        let inquiry = Inquiry { baseline: None, lead: lead.map(|lead| (&lead.fault, &lead.valuation)) };
        let verdict = judge(case, &questions, &outcomes, &mut referee, inquiry);
        if matches!(target, Target::Head | Target::Baseline) || matches!(verdict, Verdict::Holds { .. }) {
            return Ok(verdict);
        }
        let others = self.ask_all(other, &questions, patience)?;
        if others.contains(&Outcome::Unfinished) {
            return Ok(Verdict::Inconclusive(Doubt::Unfinished));
        }
        if let Some(Outcome::Refused(message)) = others.iter().find(|outcome| matches!(outcome, Outcome::Refused(_))) {
            return Ok(Verdict::Inconclusive(Doubt::Refused(message.clone())));
        }
        Ok(judge(case, &questions, &outcomes, &mut referee, Inquiry { baseline: Some(&others), ..inquiry }))
    }

    /// The same failure again, if the case still shows it.
    pub fn reproduce(
        &mut self,
        failure: &Failure,
        target: Target,
        patience: Patience,
    ) -> Result<Result<Failure, Verdict>, Halt> {
        let verdict = self.test(&failure.case, target, patience, Some(failure))?;
        Ok(verdict.clone().failures().into_iter().find(|again| again.fault == failure.fault).ok_or(verdict))
    }
}
