//! What a trial sees of IMITATOR.

use std::sync::Arc;

use crate::check::{Case, Inquiry, Verdict, judge};
use crate::model::Dialect;
use crate::profile::Amendment;
use crate::query::{Outcome, Question};
use crate::referee::{Effort, Referee};
use crate::subject::{Halt, Job, Output};

pub(crate) trait Binary {
    /// The same job may be served from memory.
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt>;

    /// For a run that is only a second opinion, and not worth a long wait.
    fn run_briefly(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        self.run(job)
    }

    /// What it has already written for the job, if anything.
    fn recall(&self, _job: &Job) -> Option<&Output> {
        None
    }

    /// How many jobs are worth handing to [`Self::run_ahead`] at once.
    fn width(&self) -> usize {
        1
    }

    /// Runs side by side what is likely to be asked next.
    fn run_ahead(&mut self, _jobs: Vec<Job>) {}

    /// Whether it has a rename, a removal, a default or a rewording of the profile, which its outputs do not show.
    fn has(&mut self, _amendment: &Amendment) -> Result<bool, Halt> {
        Ok(false)
    }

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
