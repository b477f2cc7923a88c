//! A binary whose output a test works out from each job.

use std::sync::Arc;

use super::testing::Scripted;
use crate::model::Dialect;
use crate::query::Outcome;
use crate::referee::Effort;
use crate::subject::{Halt, Job, Output};
use crate::trial::Binary;

pub struct Acting<F> {
    act: F,
    pub help: String,
}

impl<F: FnMut(&Job) -> Output> Acting<F> {
    pub fn new(act: F) -> Self {
        Self { act, help: String::new() }
    }
}

/// An exact one.
pub fn answer(set: &str) -> Output {
    Output::clone(&Scripted::answering(&[("", set)]).run(&Job::default()).unwrap())
}

fn failure(outcome: Outcome) -> Output {
    Output { outcome, completed: false, files: Default::default(), ..answer("True") }
}

pub fn crash(message: &str) -> Output {
    failure(Outcome::Crashed(message.into()))
}

pub fn refusal(message: &str) -> Output {
    failure(Outcome::Refused(message.into()))
}

pub fn bad_usage() -> Output {
    refusal("bad usage: the value is not valid")
}

impl<F: FnMut(&Job) -> Output> Binary for Acting<F> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        Ok(Arc::new((self.act)(job)))
    }

    fn dialect(&self) -> Dialect {
        Dialect::Current
    }

    fn help(&self) -> &str {
        &self.help
    }

    fn effort(&self) -> Effort {
        Effort::CAREFUL
    }
}
