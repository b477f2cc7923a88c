//! The repository's own models, and variations of them. They bring syntax that no generator has yet.

mod collection;
mod example;
mod mutate;
mod pairing;
mod question;
mod retold;
mod suite;
mod supply;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub(crate) use collection::{Collection, Sample, check_folders};
pub(super) use example::open;
pub(crate) use question::{keyword, keyword_in};

use self::supply::Examples;
use super::{CodedCheck, Probe, Probed};
use crate::check::Check;
use crate::coverage::Diff;
use crate::subject::Halt;

const CHECK: &str = "examples";

pub(super) const CHECKS: &[CodedCheck] = &[CodedCheck {
    name: CHECK,
    about: "A crash or a wrong answer on the models of `--examples`, and on variations of them.",
    models: "paper",
    weight: 12.0,
    supply,
}];

/// Without examples the check is not one that was skipped, unless it is all that was asked for.
pub(crate) fn leave_out_if_idle(checks: &mut Vec<Check>, folders: &[PathBuf]) {
    if folders.is_empty() && checks.len() > 1 {
        checks.retain(|check| check.name.0 != CHECK || !check.sides.is_empty());
    }
}

fn supply(probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    let collection = Collection::read(probe.examples).map_err(|error| Halt::Broken(error.to_string()))?;
    if collection.samples.is_empty() {
        return Ok(Err("it needs a folder with models, from `--examples`".into()));
    }
    let changed: Vec<&str> = probe.diff.into_iter().flat_map(Diff::models).collect();
    Ok(Ok(Box::new(Examples::new(collection, &changed, probe.head.help()))))
}
