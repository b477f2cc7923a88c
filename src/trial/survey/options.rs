//! Options that the head has renamed or removed, and those that have become a default.

use std::collections::BTreeSet;

use strsim::{normalized_levenshtein, sorensen_dice};

use super::Survey;
use crate::profile::{self, Amendment, Effect, Engine, Profile};
use crate::query::Options;
use crate::query::help::Help;
use crate::subject::{Halt, Job};
use crate::trial::analysis::keywords_of;
use crate::trial::{Binary, Probe};
use crate::words::listed;

/// Of two names or two descriptions, for one option to count as the other.
const LEAST_LIKENESS: f64 = 0.7;

fn description<'a>(help: &Help<'a>, name: &str) -> &'a str {
    help.paragraph(name).and_then(|text| text.trim_start().strip_prefix(name)).unwrap_or_default()
}

/// In the order of the text.
fn values<'a>(help: &Help<'a>, name: &str) -> Vec<&'a str> {
    let mut seen = BTreeSet::new();
    let quoted = description(help, name).split('`').skip(1).step_by(2);
    quoted.filter(|value| !value.contains(' ') && !value.starts_with('-') && seen.insert(*value)).collect()
}

/// Each option or value that imigate tries and only the old text lists, with what has taken its place.
fn lost(profile: &Profile, old: &Help<'_>, new: &Help<'_>) -> Vec<(String, Option<String>)> {
    let mut gained: Vec<&str> = new.names().filter(|name| old.paragraph(name).is_none()).collect();
    let mut lost = Vec::new();
    for name in old.names().filter(|name| profile.knows(name) && !profile.never_tries(name)) {
        if new.paragraph(name).is_some() {
            let (before, after) = (values(old, name), values(new, name));
            let gone: Vec<_> = before.iter().filter(|value| !after.contains(value)).collect();
            let come: Vec<_> = after.iter().filter(|value| !before.contains(value)).collect();
            let heir =
                |at: usize| come.get(at).filter(|_| come.len() == gone.len()).map(|value| format!("{name} {value}"));
            lost.extend(gone.iter().enumerate().map(|(at, value)| (format!("{name} {value}"), heir(at))));
            continue;
        }
        let likeness = |other: &str| {
            normalized_levenshtein(name, other).max(sorensen_dice(description(old, name), description(new, other)))
        };
        let best =
            gained.iter().map(|other| likeness(other)).enumerate().max_by(|one, other| one.1.total_cmp(&other.1));
        let heir = best.filter(|(_, likeness)| *likeness >= LEAST_LIKENESS).map(|(at, _)| gained.remove(at).to_owned());
        lost.push((name.into(), heir));
    }
    lost
}

/// An option that has only left `-help` is still tested.
fn rejects(option: &str, binary: &mut dyn Binary) -> Result<bool, Halt> {
    let Some(job) = Job::sample("EF", option) else { return Ok(false) };
    Ok(binary.run(&job)?.outcome.usage_error().is_some_and(|error| !error.contains("needs an argument")))
}

/// The options that ask another question, where the head answers that one unasked.
fn new_defaults(head: &mut dyn Binary, baseline: &mut dyn Binary) -> Result<Vec<(&'static str, &'static str)>, Halt> {
    let mut found = Vec::new();
    for setting in profile::active().settings.iter().filter(|setting| setting.effect == Effect::Redefines) {
        let keywords = setting.meant_for.iter().flat_map(|engine: &Engine| keywords_of(*engine));
        for (keyword, option) in keywords.flat_map(|keyword| setting.alternatives.iter().map(move |it| (keyword, it))) {
            let Some((bare, given)) = Job::sample(keyword, "").zip(Job::sample(keyword, option)) else { continue };
            let [before, asked] = [baseline.run(&bare)?, baseline.run(&given)?].map(|output| output.outcome.clone());
            if before != asked && asked.answer().is_some() && head.run(&bare)?.outcome == asked {
                found.push((keyword, option.as_str()));
            }
        }
    }
    Ok(found)
}

pub(super) fn examine(probe: &mut Probe<'_>, survey: &mut Survey) -> Result<(), Halt> {
    let Some(baseline) = &mut probe.baseline else { return Ok(()) };
    let defaults = new_defaults(probe.head, *baseline)?;
    let lost = lost(profile::active(), &Help::new(baseline.help()), &Help::new(probe.head.help()));
    let mut unlisted = Vec::new();
    for (old, heir) in lost {
        let name = Options::trusted(&old).flags().first().map(|flag| flag.name.clone()).unwrap_or_default();
        if defaults.iter().any(|(_, option)| *option == old) || rejects(&old, *baseline)? {
            continue;
        }
        if !rejects(&old, probe.head)? {
            unlisted.extend((name == old).then(|| format!("`{old}`")));
            continue;
        }
        survey.gaps.push(format!("the baseline has the option `{old}`, and this build has not"));
        survey.proposals.push(match heir {
            Some(new) => Amendment::RenamedOption { old, new },
            None => Amendment::RemovedOption { option: old },
        });
    }
    let unlisted = Some(listed(unlisted.into_iter(), 5)).filter(|names| !names.is_empty());
    survey
        .warnings
        .extend(unlisted.map(|names| format!("`-help` no longer lists {names}, which the build still takes")));
    let default =
        |(keyword, option): (&str, &str)| Amendment::Default { keyword: keyword.into(), option: option.into() };
    survey.proposals.extend(defaults.into_iter().map(default));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_followed_by_its_description_and_a_value_by_its_place() {
        let old = "Usage\n  -ih  Use the integer hull.\n  -layer  Search in layers.\n  -merge  `none` or `yes`.\n  -odd  Unknown.";
        let new = "Usage\n  -whole  Use the integer hull.\n  -fast  Skip the checks.\n  -merge  `none` or `always`.";
        let found = lost(Profile::built_in(), &Help::new(old), &Help::new(new));
        let found: Vec<_> = found.iter().map(|(old, new)| (old.as_str(), new.as_deref())).collect();
        assert_eq!(found, [("-ih", Some("-whole")), ("-layer", None), ("-merge yes", Some("-merge always"))]);
    }
}
