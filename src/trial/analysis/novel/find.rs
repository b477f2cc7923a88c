//! Which options and values of a binary deserve a check of their own.

use std::collections::BTreeSet;

use super::super::offer::sample;
use super::super::oracle::reach;
use crate::model::Expr;
use crate::profile::{Amendment, Profile, Setting};
use crate::query::help::Help;
use crate::query::{Flag, Options, Question};
use crate::subject::{Halt, Job};
use crate::trial::Binary;

/// For an option that wants a value, where its paragraph names none that it accepts. The first row that it accepts is tried.
const NUMBERS: [&[&str]; 3] = [&["1", "2", "5"], &["1 1", "3 2"], &["1 1 1", "3 2 2"]];

/// How much of the budget an option has earned, the most first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// The baseline lacks it. Without a baseline, the profile does.
    New,
    /// The repository has declared it, and there is no baseline to say since when it is there.
    Declared,
    /// The baseline has it too.
    Old,
}

#[derive(Clone, Debug)]
pub struct Novelty<'p> {
    pub flag: Flag,
    /// The flag, after any options without which it does nothing.
    pub options: Options,
    /// Whether the profile says what it may do to an answer.
    pub declared: bool,
    /// What describes it, or other values of the same option.
    pub settings: Vec<&'p Setting>,
    pub urgency: Urgency,
}

#[derive(Default)]
pub struct Found<'p> {
    pub novelties: Vec<Novelty<'p>>,
    /// The options that cannot be tried, in a sentence each.
    pub omissions: Vec<String>,
}

/// What a binary does on the simplest question with an option.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reception {
    /// A crash or a refusal of this one question is no reason to leave it out.
    Takes,
    BadUsage,
    /// It prints something else, and ends well.
    ReplacesAnalysis,
}

fn reception(flag: &Flag, head: &mut dyn Binary) -> Result<Reception, Halt> {
    let question = Question { model: sample(), property: reach(Expr::Accepting), options: alone(flag) };
    let output = head.run(&Job::asking(&question, head.dialect()))?;
    Ok(match &output.outcome {
        outcome if outcome.usage_error().is_some() => Reception::BadUsage,
        outcome if output.completed && outcome.answer().is_none() => Reception::ReplacesAnalysis,
        _ => Reception::Takes,
    })
}

fn alone(flag: &Flag) -> Options {
    [flag.clone()].into_iter().collect()
}

fn with_value(name: &str, value: &str) -> Flag {
    Flag { name: name.into(), value: Some(value.into()) }
}

/// The words that the paragraph of an option sets apart as its values.
fn named_values<'a>(name: &str, help: &Help<'a>) -> Vec<&'a str> {
    let words =
        help.paragraph(name).unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c));
    let words: BTreeSet<&str> = words.map(|word| word.trim_end_matches('.')).filter(|word| !word.is_empty()).collect();
    let is_value = |flag: Flag| flag.kind() != name && help.lists(&alone(&flag));
    words.into_iter().filter(|word| is_value(with_value(name, word))).collect()
}

/// Those of the values that the binary takes, and that a witness can hold.
fn taken(name: &str, values: &[&str], head: &mut dyn Binary) -> Result<Vec<Flag>, Halt> {
    let mut flags = Vec::new();
    for flag in values.iter().map(|value| with_value(name, value)) {
        if flag.to_string().parse() == Ok(alone(&flag)) && reception(&flag, head)? == Reception::Takes {
            flags.push(flag);
        }
    }
    Ok(flags)
}

/// The ways to give an option that nothing describes, or else why there is none.
fn forms(name: &str, help: &Help<'_>, head: &mut dyn Binary) -> Result<Result<Vec<Flag>, &'static str>, Halt> {
    let bare = Flag { name: name.into(), value: None };
    if name.parse::<Options>().is_err() {
        return Ok(Err("by its name, it writes files or replaces the analysis"));
    }
    // It goes first, since IMITATOR only warns of a value that an option does not take.
    match reception(&bare, head)? {
        Reception::Takes => return Ok(Ok(vec![bare])),
        Reception::ReplacesAnalysis => return Ok(Err("with it, IMITATOR gives no answer")),
        Reception::BadUsage => {}
    }
    for values in [&named_values(name, help)[..]].into_iter().chain(NUMBERS) {
        let flags = taken(name, values, head)?;
        if !flags.is_empty() {
            return Ok(Ok(flags));
        }
    }
    Ok(Err("imigate found no value that it takes"))
}

/// Each alternative of each setting, with the flag that it describes.
fn described(profile: &Profile) -> Vec<(&Setting, Options, Flag)> {
    let variants = profile.settings.iter().flat_map(|setting| setting.variants().map(move |own| (setting, own)));
    variants
        .filter_map(|(setting, options)| Some((setting, options.clone(), options.flags().last()?.clone())))
        .collect()
}

fn is_declared_by_repository(options: &Options, profile: &Profile) -> bool {
    profile.amendments().any(|it| matches!(it, Amendment::NewOption { option } if *option == options.to_string()))
}

pub fn find<'p>(profile: &'p Profile, head: &mut dyn Binary, baseline_help: Option<&str>) -> Result<Found<'p>, Halt> {
    let text = head.help().to_owned();
    let (help, baseline, described) = (Help::new(&text), baseline_help.map(Help::new), described(profile));
    let urgency = |flag: &Flag, without_baseline| match &baseline {
        Some(baseline) if baseline.lists(&alone(flag)) => Urgency::Old,
        Some(_) => Urgency::New,
        None => without_baseline,
    };
    let mut found = Found::default();
    for (setting, options, flag) in described.iter().filter(|(_, options, _)| help.lists(options)).cloned() {
        let urgency = urgency(&flag, Urgency::Declared);
        if urgency == Urgency::New || is_declared_by_repository(&options, profile) {
            found.novelties.push(Novelty { flag, options, declared: true, settings: vec![setting], urgency });
        }
    }
    for name in help.names() {
        let siblings: Vec<_> = described.iter().filter(|(.., flag)| flag.name == name).collect();
        let flags = if siblings.iter().any(|(.., flag)| flag.kind() != name) {
            let is_new = |value: &&str| siblings.iter().all(|(.., flag)| flag.value.as_deref() != Some(value));
            taken(name, &Vec::from_iter(named_values(name, &help).into_iter().filter(is_new)), head)?
        } else if !profile.knows(name) {
            forms(name, &help, head)?.unwrap_or_else(|why| {
                found.omissions.push(format!("imigate does not know the option `{name}`, and never tries it: {why}."));
                Vec::new()
            })
        } else {
            continue;
        };
        found.novelties.extend(flags.into_iter().map(|flag| Novelty {
            options: siblings.first().map_or(alone(&flag), |(_, options, _)| options.with(&alone(&flag))),
            declared: false,
            settings: siblings.iter().map(|(setting, ..)| *setting).collect(),
            urgency: urgency(&flag, Urgency::New),
            flag,
        }));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::super::super::stand_in::{Acting, answer, bad_usage, crash};
    use super::*;
    use crate::subject::Output;
    use crate::text::Source;

    const OLD: &str = "Usage\n  -merge  Possible values are `none`, `yes`.\n  -depth-limit  A limit.\n  -stale  Old.";

    fn act(job: &Job) -> Output {
        match job.options.to_string().as_str() {
            "-credits" => Output { completed: true, ..crash("it exits without a result file") },
            "-fragile" => crash("Not_found"),
            "-stale" | "-shiny" | "-order depth" | "-order width" | "-merge hull" | "-pair 1 1" => answer("True"),
            other if other.starts_with("-width ") && other.len() == 8 => answer("True"),
            _ => bad_usage(),
        }
    }

    fn found<'p>(profile: &'p Profile, help: &str, baseline: Option<&str>) -> Found<'p> {
        let mut head = Acting::new(act);
        head.help = help.into();
        find(profile, &mut head, baseline).unwrap()
    }

    fn with(urgency: Urgency, found: &Found<'_>) -> Vec<String> {
        found.novelties.iter().filter(|it| it.urgency == urgency).map(|it| it.options.to_string()).collect()
    }

    #[test]
    fn a_new_option_is_tried_with_the_values_that_it_takes() {
        let help = format!(
            "{OLD}\n  -shiny  Uses `dot`.\n  -order  Use `depth` or `width`, not `dot`.\n  -width  A number.\n  -pair  Two.\n  -fragile  New."
        );
        let found = found(Profile::built_in(), &help, Some(OLD));
        let new =
            ["-fragile", "-order depth", "-order width", "-pair 1 1", "-shiny", "-width 1", "-width 2", "-width 5"];
        assert_eq!(with(Urgency::New, &found), new);
        assert_eq!(with(Urgency::Old, &found), ["-stale"]);
    }

    #[test]
    fn a_new_value_of_an_old_option_is_meant_for_the_same_analyses() {
        let found = found(Profile::built_in(), &OLD.replace("`yes`", "`yes`, `hull`, `typo`"), Some(OLD));
        assert_eq!(with(Urgency::New, &found), ["-merge hull"]);
        assert!(!found.novelties[0].declared && !found.novelties[0].settings.is_empty());
    }

    #[test]
    fn an_option_that_cannot_be_tried_is_named_with_the_reason() {
        let found =
            found(Profile::built_in(), "Usage\n  -credits  Print.\n  -imi2Foo  Export.\n  -path  A file.", None);
        assert!(found.novelties.is_empty());
        for (omission, why) in found.omissions.iter().zip(["gives no answer", "writes files", "no value"]) {
            assert!(omission.contains(why), "{omission}");
        }
        assert_eq!(found.omissions.len(), 3);
    }

    #[test]
    fn a_declared_option_keeps_a_claim_on_the_budget_until_the_baseline_has_it() {
        let line = Source::new("shiny.yaml", "options: { -shiny: { effect: nothing } }");
        let (profile, help) =
            (Profile::built_in().clone().under(&line).unwrap(), "Usage\n  -shiny  New.\n  -layer  Old.");
        for (baseline, urgency) in
            [(Some("Usage\n  -layer  Old."), Urgency::New), (None, Urgency::Declared), (Some(help), Urgency::Old)]
        {
            let found = found(&profile, help, baseline);
            assert_eq!(with(urgency, &found), ["-shiny"]);
            assert!(found.novelties.len() == 1 && found.novelties[0].declared);
        }
    }
}
