//! What the profile says of the language: syntax that is dropped, and mistakes that are left out for a known bug.

use super::Rich;
use crate::corpus::Corpus;
use crate::language::Construct;
use crate::profile::{self, Amendment, plain};
use crate::query::Outcome;
use crate::subject::Halt;
use crate::trial::{Binary, Probe, Ruling, Trial, stored_in};

/// A change that loses more than this has broken or renamed something that they share.
const MOST_DROPPED: usize = 6;

pub(super) fn is_dropped(construct: Construct) -> bool {
    let names_it = |it: &Amendment| matches!(it, Amendment::Dropped { syntax } if *syntax == plain(&construct.words()));
    profile::active().amendments().any(names_it)
}

fn refuses_sample(construct: Construct, binary: &mut dyn Binary) -> Result<bool, Halt> {
    let Some(sample) = Rich::sample(construct) else { return Ok(false) };
    Ok(matches!(binary.run(&sample.job(binary.dialect()))?.outcome, Outcome::Refused(_)))
}

pub(crate) fn refuses(syntax: &str, binary: &mut dyn Binary) -> Result<bool, Halt> {
    Construct::all().find(|it| plain(&it.words()) == syntax).map_or(Ok(false), |it| refuses_sample(it, binary))
}

/// The syntax that only the baseline reads, as far as a check has probed it.
pub(crate) fn dropped(probe: &mut Probe<'_>) -> Result<Vec<Amendment>, Halt> {
    let mut dropped = Vec::new();
    for construct in probe.programs.iter().flat_map(|programs| programs.lost.clone()) {
        if refuses_sample(construct, probe.head)? {
            dropped.push(Amendment::Dropped { syntax: plain(&construct.words()) });
        }
    }
    Ok(if dropped.len() > MOST_DROPPED { Vec::new() } else { dropped })
}

/// The workarounds of the profile whose witnesses the binary does not pass.
pub(super) fn workarounds(binary: &mut dyn Binary) -> Result<Vec<&'static str>, Halt> {
    let (corpus, mut avoided) = (Corpus::built_in(), Vec::new());
    for (name, mistakes) in &profile::active().avoid {
        let witness = corpus.entries.iter().find(|entry| entry.name == *name).and_then(|entry| entry.witness());
        let ruling = witness.and_then(stored_in).and_then(Result::ok).map(|trial| trial.judge(binary)).transpose()?;
        if !matches!(ruling, Some(Ruling::Holds { .. })) {
            avoided.extend(mistakes.iter().map(String::as_str));
        }
    }
    Ok(avoided)
}
