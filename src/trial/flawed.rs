//! A trial that fails, and its witness.

use super::case::diagnose::remedies;
use super::pair::Through;
use super::{AnyTrial, Binary, Flaw, Ruling, Traits};
use crate::check::{Fault, Relation};
use crate::corpus::{Command, Manifest, Origin, Status, Witness, command_line};
use crate::format::Format;
use crate::model::Dialect;
use crate::query::Options;
use crate::subject::{Halt, Job};
use crate::text::truncate;
use crate::triage::{LACKING, SUBJECT, Signature, compose_title};

const LONGEST_SAID: usize = 4_000;

#[derive(Clone, Debug)]
pub(crate) struct Flawed {
    pub trial: AnyTrial,
    pub flaw: Flaw,
}

/// Those that a user may give too, and so the only ones that a witness can hold.
pub(super) fn storable(options: &Options) -> Options {
    options.flags().iter().filter(|flag| flag.to_string().parse::<Options>().is_ok()).cloned().collect()
}

fn command(job: &Job, said: &str) -> Command {
    Command {
        command: command_line(job),
        options: storable(&job.options),
        rewrite: None,
        said: truncate(said, LONGEST_SAID),
    }
}

impl Flawed {
    /// Its subject and its needs take the place of options, which alone name a cause.
    pub fn signature(&self) -> Signature {
        let Traits { subject, family, mut needs } = self.trial.traits();
        needs.insert(format!("{SUBJECT}{subject}"));
        Signature {
            analysis: family,
            fault: self.flaw.fault.clone(),
            law: None,
            options: needs,
            warned: false,
            cure: None,
            features: Default::default(),
        }
    }

    /// The first remedy with which the trial holds, as a command to show beside its own.
    pub(super) fn contrast(&self, binary: &mut dyn Binary) -> Result<Option<Command>, Halt> {
        for remedy in remedies(&self.signature(), binary) {
            let remedied = |job: &Job| Job { options: job.options.with(&remedy), ..job.clone() };
            let job = remedied(&self.trial.job(binary.dialect()));
            let output = binary.run_briefly(&job)?;
            let mut with_remedy = Through::new(binary, |binary, job| binary.run_briefly(&remedied(job)));
            if output.completed && matches!(self.trial.judge(&mut with_remedy)?, Ruling::Holds { .. }) {
                return Ok(Some(command(&job, &output.outcome.to_string())));
            }
        }
        Ok(None)
    }

    pub fn witness(&self, signature: Signature, original: &Job, origin: Origin, dialect: Dialect) -> Witness {
        let Flaw { fault, does, valuation, verdict, evidence, said } = self.flaw.clone();
        let (job, stored, traits) = (self.trial.job(dialect), self.trial.stored(), self.trial.traits());
        let message = said.strip_prefix("crashed: ").filter(|_| matches!(fault, Fault::Crash(_))).unwrap_or_default();
        let lacking = signature.options.iter().filter(|need| need.starts_with(LACKING)).cloned();
        let needs: Vec<String> = traits.needs.into_iter().chain(lacking).collect();
        let manifest = Manifest {
            format: Format::CURRENT,
            cause: signature.id(0),
            aliases: Vec::new(),
            status: Status::Open,
            muted: None,
            title: compose_title(&traits.subject, &does, &needs, message),
            reason: None,
            verdict,
            evidence,
            relation: Relation::Referee,
            fault,
            valuation,
            commands: vec![command(&job, &said)],
            contrast: None,
            signature,
            origin,
        };
        Witness { manifest, files: Witness::trial_files(&stored.kind, stored.data, &job, original) }
    }
}
