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

pub(crate) use collection::{Collection, Sample};
pub(super) use example::open;
pub(crate) use question::{keyword, keyword_in};

use self::supply::Examples;
use super::{CodedCheck, Probe, Probed};
use crate::coverage::Diff;
use crate::subject::Halt;

/// The name of the check. A run without examples leaves it out.
pub(crate) const CHECK: &str = "examples";

pub(super) const CHECKS: &[CodedCheck] = &[CodedCheck {
    name: CHECK,
    about: "A crash or a wrong answer on the models of `--examples`, and on variations of them.",
    models: "paper",
    weight: 12.0,
    supply,
}];

fn supply(probe: &mut Probe<'_>) -> Result<Probed, Halt> {
    let collection = Collection::read(probe.examples).map_err(|error| Halt::Broken(error.to_string()))?;
    if collection.samples.is_empty() {
        return Ok(Err("no folder of `--examples` has a model that can be read".into()));
    }
    let changed: Vec<&str> = probe.diff.into_iter().flat_map(Diff::models).collect();
    Ok(Ok(Box::new(Examples::new(collection, &changed, probe.head.help()))))
}
