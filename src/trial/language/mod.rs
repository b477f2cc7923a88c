//! Programs in the whole modelling language, valid and invalid.

mod amended;
mod forbidden;
#[cfg(test)]
mod measurements;
#[cfg(test)]
mod own_models;
mod rich;
mod supply;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::amended::{dropped, refuses};
use self::forbidden::Forbidden;
pub(crate) use self::rich::{Rich, in_plain_names};
pub(crate) use self::supply::Programs;
use self::supply::{Stream, supply};
use super::{AnyTrial, CodedCheck, Stored, WHOLE_PROGRAM as SUBJECT};
use crate::language::{Construct, Spelling, Texts};
use crate::model::Dialect;
use crate::program::{Theme, Written};
use crate::query::Options;
use crate::subject::Job;
use crate::text::Diagnostic;

pub(super) const CHECKS: &[CodedCheck] = &[
    CodedCheck {
        name: "language",
        about: "A wrong value, a crash or a refusal in types, expressions, statements and functions.",
        models: "paper",
        weight: 11.0,
        supply: |probe| supply(probe, Stream::Valid(Theme::Code)),
    },
    CodedCheck {
        name: "templates",
        about: "The same in templates, includes, synchronised updates, flows, clock updates and properties.",
        models: "paper",
        weight: 6.0,
        supply: |probe| supply(probe, Stream::Valid(Theme::Network)),
    },
    CodedCheck {
        name: "invalid-programs",
        about: "Accepting a model that the manual forbids, or crashing on it.",
        models: "paper",
        weight: 10.0,
        supply: |probe| supply(probe, Stream::Invalid),
    },
];

/// `None` for a kind of trial that is not this module's.
pub(super) fn open(stored: &Stored, job: &Job) -> Option<Result<AnyTrial, Diagnostic>> {
    match stored.kind.as_str() {
        Rich::KIND => Some(Rich::read(job).map(|rich| Arc::new(rich) as AnyTrial)),
        Forbidden::KIND => Some(Forbidden::new(read(job), job.options.clone()).map(|it| Arc::new(it) as AnyTrial)),
        _ => None,
    }
}

/// A stored program is printed again without a spelling that has been dropped since, and so goes on guarding.
fn read(job: &Job) -> Written {
    let written = Written::read(Texts {
        model: job.model.clone(),
        included: job.included.clone(),
        property: job.property.clone(),
    });
    let is_dropped = |spelling: &Spelling| amended::is_dropped(Construct::Spelling(*spelling));
    if !written.program.spellings.iter().any(is_dropped) {
        return written;
    }
    let mut program = written.program;
    program.spellings.retain(|spelling| !is_dropped(spelling));
    Written::print(&program)
}

fn job(Texts { model, included, property }: Texts, options: Options) -> Job {
    Job { model, property, included, options }
}

/// The job with the keyword for actions that the dialect has.
fn in_dialect(job: &Job, dialect: Dialect) -> Job {
    let mut job = job.clone();
    for text in job.included.values_mut().chain([&mut job.model]).filter(|_| dialect == Dialect::Synclabs) {
        let line = |line: &str| {
            if line.contains("controllable") { line.into() } else { line.replace(" actions:", " synclabs:") }
        };
        *text = text.split_inclusive('\n').map(line).collect::<String>();
    }
    job
}
