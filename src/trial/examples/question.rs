//! Other questions about the same model: another analysis, another mode, or an option that must change nothing.

use crate::generate::Dice;
use crate::query::{Flag, Options};
use crate::subject::Job;
use crate::trial::analysis::idle_options;
use crate::trial::written::Tokens;

/// Analyses of one predicate, and of none.
const OF_A_PREDICATE: [&str; 7] = ["EF", "AGnot", "AG", "AF", "EG", "CycleThrough", "Win"];
const OF_THE_MODEL: [&str; 2] = ["DeadlockFree", "CycleThrough(True)"];

/// Options that rewrite the model, by the start of their names. They change nothing under conditions that generated
/// models meet, and that other models need not.
const REWRITING: [&str; 5] =
    ["-sync-auto-detect", "-no-global-time-clock", "-time-elapsing-after", "-extrapolation", "-ih"];

fn mode_in(tokens: &Tokens<'_>) -> Option<usize> {
    tokens.words().position(|word| word.starts_with('#'))
}

/// The name of the analysis, such as `EF`, in the text of a property.
pub(crate) fn keyword_in(property: &str) -> Option<&str> {
    let tokens = Tokens::new(property);
    Some(tokens.word(mode_in(&tokens)? + 1)).filter(|word| !word.is_empty())
}

pub(crate) fn keyword(job: &Job) -> Option<&str> {
    keyword_in(job.property.as_ref()?)
}

pub fn rewrites_the_model(flag: &Flag) -> bool {
    REWRITING.iter().any(|start| flag.name.starts_with(start))
}

/// Of the options, which were meant for another analysis, only the limits stay.
pub fn with_other_property(job: &Job, dice: &mut Dice) -> Option<Job> {
    let text = job.property.as_deref().unwrap_or_default();
    let tokens = Tokens::new(text);
    let replaced = |at: usize, new: &str| {
        let bytes = tokens.bytes(at..at + 1);
        [&text[..bytes.start], new, &text[bytes.end..]].concat()
    };
    let property = match mode_in(&tokens).filter(|_| !dice.one_in(4)) {
        Some(mode) if OF_A_PREDICATE.contains(&tokens.word(mode + 1)) && !dice.one_in(4) => {
            replaced(mode + 1, dice.pick(&OF_A_PREDICATE)?)
        }
        Some(mode) => replaced(mode, if tokens.word(mode) == "#synth" { "#witness" } else { "#synth" }),
        None => format!("property := #synth {};\n", dice.pick(&OF_THE_MODEL)?),
    };
    let limits = job.options.flags().iter().filter(|flag| flag.name.ends_with("-limit"));
    Some(Job { property: Some(property), options: limits.cloned().collect(), ..job.clone() })
}

/// Plainer questions, for a property in foreign syntax. No cut of its text would leave a valid one.
pub fn with_plainer_property(job: &Job) -> impl Iterator<Item = Job> {
    let reachability = job.property.as_ref().and_then(|text| {
        let tokens = Tokens::new(text);
        let mode = mode_in(&tokens)?;
        let predicate = (mode + 1..tokens.count()).find(|&at| tokens.word(at) == "(")?;
        let (head, plain) = (tokens.bytes(mode..predicate), "#synth EF");
        let is_other = predicate > mode + 1 && text[head.clone()] != *plain;
        is_other
            .then(|| Job { property: Some([&text[..head.start], plain, &text[head.end..]].concat()), ..job.clone() })
    });
    let none = job.property.as_ref().map(|_| Job { property: None, options: exploring(), ..job.clone() });
    none.into_iter().chain(reachability)
}

/// For a model that comes with no question. IMITATOR reads it, and takes its first steps.
pub fn exploring() -> Options {
    Options::trusted("-mode statespace -depth-limit 6")
}

/// With one option in the place of its own, under which the answer must be that without any.
pub fn with_idle_option(job: &Job, help: &str, dice: &mut Dice) -> Option<Job> {
    // A parameter that is kept brings its bounds into the answer.
    let is_idle =
        |options: &Options| options.flags().iter().all(|flag| !rewrites_the_model(flag) && !flag.is_neutral());
    let idle: Vec<Options> = idle_options(keyword(job)?, None, help).into_iter().filter(is_idle).collect();
    Some(Job { options: dice.pick(&idle)?.clone(), ..job.clone() })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::generate::{ModelIndex, Seed};

    fn asking(property: &str) -> Job {
        Job { property: Some(property.into()), options: "-ih -depth-limit 9".parse().unwrap(), ..Job::default() }
    }

    fn all(draw: impl Fn(&mut Dice) -> Option<Job>) -> Vec<Job> {
        (0..200).filter_map(|index| draw(&mut Dice::new(Seed(1), ModelIndex(index), "test"))).collect()
    }

    #[test]
    fn another_analysis_keeps_the_predicate_and_the_limits() {
        let jobs = all(|dice| with_other_property(&asking("(* #a b *) property := #synth EF(door @ open);"), dice));
        assert!(jobs.iter().all(|job| job.options.to_string() == "-depth-limit 9"));
        for expected in ["#synth AF(door @ open)", "#witness EF(door @ open)", "#synth DeadlockFree"] {
            assert!(jobs.iter().any(|job| job.property.as_ref().unwrap().contains(expected)), "{expected}");
        }
    }

    #[test]
    fn a_foreign_property_can_shrink_to_none_or_to_reachability() {
        let plainer = |text| with_plainer_property(&asking(text)).map(|job| job.property).collect::<Vec<_>>();
        assert_eq!(plainer("property := #count Often[3](a);"), [None, Some("property := #synth EF(a);".into())]);
        assert_eq!([plainer("#synth EF(a @ b)"), plainer("#synth (a)")], [[None], [None]]);
    }

    #[test]
    fn only_options_that_are_idle_on_any_model_and_that_the_binary_has_are_tried() {
        let help = "Usage\n  -new-queue-EF  A queue.\n  -sync-auto-detect  Guess.\n  -no-var-autoremove  Keep.\n";
        let options = |property| {
            let jobs = all(|dice| with_idle_option(&asking(property), help, dice));
            jobs.iter().map(|job| job.options.to_string()).collect::<BTreeSet<_>>()
        };
        assert_eq!(options("#synth EF(a)"), ["-new-queue-EF".to_owned()].into());
        assert!(options("#synth Sometimes(a)").is_empty() && options("#synth IM(p = 1)").is_empty());
    }
}
