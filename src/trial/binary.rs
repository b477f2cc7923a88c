//! What a trial sees of IMITATOR.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use crate::check::{Case, Inquiry, Verdict, judge};
use crate::model::Dialect;
use crate::query::{Outcome, Question};
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Job, Limits, Output, Runner, Stop, Subject};

pub(crate) trait Binary {
    /// The same job may be served from memory.
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt>;

    fn dialect(&self) -> Dialect;

    /// What `-help` prints.
    fn help(&self) -> &str;

    /// How much work a referee may spend: little in the search, and more on a suspect.
    fn effort(&self) -> Effort;

    fn ask(&mut self, question: &Question) -> Result<Outcome, Halt> {
        Ok(self.run(&Job::asking(question, self.dialect()))?.outcome.clone())
    }

    fn verdict(&mut self, case: &Case) -> Result<Verdict, Halt> {
        let Some(questions) = case.questions() else {
            return Ok(Verdict::Inconclusive(crate::check::Doubt::Inapplicable));
        };
        let outcomes = questions.iter().map(|question| self.ask(question)).collect::<Result<Vec<_>, _>>()?;
        Ok(judge(case, &questions, &outcomes, &mut Referee::new(&case.model, self.effort()), Inquiry::default()))
    }
}

/// A binary outside a campaign: each job is run, within one limit.
pub(crate) struct Direct {
    subject: Subject,
    help: String,
    runner: Runner,
    limits: Limits,
    stop: Stop,
    outputs: Option<HashMap<Job, Arc<Output>>>,
}

impl Direct {
    pub fn new(subject: &Subject, help: &str, cpu: Duration, stop: &Stop) -> Result<Self, Halt> {
        let (runner, limits) = (Runner::new(&subject.program)?, Limits { cpu, wall: cpu * 3 });
        Ok(Self { subject: subject.clone(), help: help.into(), runner, limits, stop: stop.clone(), outputs: None })
    }

    /// Runs each job once, for probes that ask the same.
    #[must_use]
    pub fn remembering(self) -> Self {
        Self { outputs: Some(HashMap::new()), ..self }
    }

    /// The real binary, where `IMITATOR` names one.
    #[cfg(test)]
    pub fn real() -> Option<Self> {
        let (path, stop) = (std::env::var_os("IMITATOR").filter(|path| !path.is_empty())?, Stop::default());
        let mut prober = crate::subject::Prober::new(std::path::PathBuf::from(path).into(), &stop).unwrap();
        prober.try_snapshots().unwrap();
        Some(Self::new(&prober.subject, prober.help(), Duration::from_millis(300), &stop).unwrap())
    }
}

impl Binary for Direct {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        if let Some(known) = self.outputs.as_ref().and_then(|outputs| outputs.get(job)) {
            return Ok(known.clone());
        }
        let output = Arc::new(self.runner.perform(job, self.subject.executor, self.limits, &self.stop)?);
        self.outputs.iter_mut().for_each(|outputs| drop(outputs.insert(job.clone(), output.clone())));
        Ok(output)
    }

    fn dialect(&self) -> Dialect {
        self.subject.dialect
    }

    fn help(&self) -> &str {
        &self.help
    }

    fn effort(&self) -> Effort {
        Effort::CAREFUL
    }
}
