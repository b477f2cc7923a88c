//! `action`: the other commands, as one step of a workflow.

mod inputs;
mod outputs;

use std::time::Duration;

pub use inputs::INPUTS;
pub use outputs::OUTPUTS;

use self::inputs::{Inputs, Publish};
use super::console;
use super::exit::{Exit, Outcome, Problem};
use super::publish::own_repository;
use super::run::{Briefing, DEFAULT_BUDGET, conduct, fresh_seed, load_corpus, merge_into, pronounce};
use crate::github::workflow::Event;
use crate::github::{Action, ApiError};
use crate::record::{Record, Run};
use crate::report::markdown;
use crate::subject::Stop;

const NIGHTLY_BUDGET: Duration = Duration::from_secs(20 * 60);
/// Reading the tracker must not eat the job if GitHub is slow.
const LONGEST_READING: Duration = Duration::from_secs(90);

struct Step {
    inputs: Inputs,
    event: Event,
    stop: Stop,
    warnings: Vec<String>,
    done: Vec<Action>,
}

pub fn action() -> Outcome {
    let stop = console::supervise();
    let muted = outputs::mute_commands();
    let outcome = Inputs::read().and_then(|(inputs, warnings)| {
        let mut step = Step { inputs, event: console::event(), stop, warnings, done: Vec::new() };
        let record = step.test();
        outputs::give_to_workspace_owner(&step.inputs.run.out);
        let run = record?;
        pronounce(&run);
        let record = run.record;
        // The verdict and the reports stand whatever GitHub does.
        outputs::summarise(&record);
        if let Err(problem) = step.publish(&record) {
            step.warnings.push(format!("publishing failed, and a later run finishes the work: {}", problem.message));
        }
        Ok((step, record))
    });
    drop(muted);
    let (step, record) = outcome.inspect_err(outputs::announce_problem)?;
    // A cause that was thought fixed is a regression, even if this run's corpus did not know.
    let exit = if step.done.iter().any(|action| matches!(action, Action::Reopen { .. })) {
        Exit::Fail
    } else {
        record.verdict.into()
    };
    outputs::announce(&record, exit, &step.inputs.run.out, &step.done, &step.warnings);
    Ok(exit)
}

impl Step {
    fn test(&mut self) -> Outcome<Run> {
        if !self.inputs.runs.is_empty() {
            return merge_into(&self.inputs.runs, &self.inputs.run.out);
        }
        if self.event.name == "pull_request_target" {
            return Err(Problem::bad_input(
                "imigate does not run a binary under `pull_request_target`, where a fork's code would meet a write token; use `pull_request`",
            ));
        }
        let mut corpus = load_corpus(self.inputs.run.known.corpus.as_deref())?;
        let mut warnings = std::mem::take(&mut self.warnings);
        if self.inputs.token.is_some() {
            let (hub, reading) = (&self.inputs.run.known.hub, self.stop.within(LONGEST_READING));
            let outcome = hub.connect(self.inputs.token.clone(), &reading).and_then(|mut tracker| {
                // Only the weights depend on it, so a token that may not read it is no trouble.
                let changed = self
                    .event
                    .pull_request()
                    .zip(own_repository().ok())
                    .and_then(|(number, own)| tracker.changed_files(&own, number).ok());
                self.inputs.run.changed.extend(changed.unwrap_or_default());
                Ok(if self.inputs.tracker {
                    tracker.issues(&hub.repository()?)?.extend(&mut corpus)
                } else {
                    Vec::new()
                })
            });
            warnings.extend(outcome.unwrap_or_else(|problem| {
                vec![format!("the witnesses in the tracker are left out: {}", problem.message)]
            }));
        }
        let run = &self.inputs.run;
        let plan = run.plan(
            self.event.seed().unwrap_or_else(fresh_seed),
            if self.event.is_nightly() { NIGHTLY_BUDGET } else { DEFAULT_BUDGET },
        )?;
        let briefing = Briefing { corpus, warnings, provenance: self.event.provenance(), ..Briefing::default() };
        conduct(&plan, &run.binary.binaries(run.baseline.clone()), briefing, Some(&run.out), &self.stop)
    }

    fn publish(&mut self, record: &Record) -> Outcome<()> {
        let Inputs { run, filing, token, publish, .. } = &self.inputs;
        let comments = self.event.pull_request().filter(|_| !filing.dry_run);
        // A shard leaves the tracker to the job that merges, or the shards would race to file one cause.
        let whole = run.shard == crate::record::Shard::WHOLE;
        let files = !self.event.is_pull_request()
            && (*publish == Publish::Always || whole && self.event.is_on(filing.branch.as_deref()));
        if *publish == Publish::Never
            || token.is_none()
            || self.stop.is_interrupted()
            || !(files || comments.is_some() && whole)
        {
            return Ok(());
        }
        let mut tracker = run.known.hub.connect(token.clone(), &self.stop)?;
        let outcome = match comments {
            Some(number) => tracker.comment(&own_repository()?, number, &markdown::summary(record)),
            None => filing.file(record, &mut tracker, &run.known.hub.repository()?, &self.event, &mut self.done),
        };
        match outcome {
            // As on every pull request from a fork.
            Err(ApiError::Denied(_)) if comments.is_some() => {
                console::say("The token may not comment, so the result is in the step summary only.");
                Ok(())
            }
            other => Ok(other?),
        }
    }
}
