//! Between the words of the built-in profile and those of one binary.
//!
//! On the pull request that changes something, the head has the change and the baseline has not. Later both have it.
//! So each binary is asked which of the repository's amendments hold for it.

use std::borrow::Cow;
use std::sync::Arc;

use crate::check::{SideTemplate, sample_model};
use crate::model::Dialect;
use crate::profile::{Amendment, Profile, Wording, places};
use crate::query::help::Help;
use crate::query::{Options, Outcome, Question};
use crate::subject::{Halt, Job, Output};

#[derive(Clone, Debug, Default)]
pub(crate) struct Translation {
    /// The renames, removals and defaults that the binary has.
    held: Vec<Amendment>,
    arguments: Wording,
    keywords: Wording,
    /// From its words to ours.
    output: Wording,
    /// No binary is given these, so that the baseline does no better than the head.
    removed: Vec<String>,
    /// For an analysis, a default that the binary does not have yet, and so is given as an option.
    lagging: Vec<(String, String)>,
    /// Defaults that it no longer takes as options.
    implicit: Vec<String>,
}

/// Runs a job through a translation that is not yet complete.
pub(super) type Sample<'a> = &'a mut dyn FnMut(&Translation, &Job) -> Result<Output, Halt>;

impl Job {
    /// The simplest of an analysis that takes one predicate or none.
    pub(crate) fn sample(keyword: &str, options: &str) -> Option<Self> {
        let property =
            SideTemplate::example(&format!("{keyword}($goal)")).or_else(|_| SideTemplate::example(keyword)).ok()?;
        let question = Question { model: Arc::new(sample_model()), property, options: Options::trusted(options) };
        Some(Self::asking(&question, Dialect::Current))
    }
}

/// A job that is refused if the word is a keyword of models or of properties.
fn naming(word: &str) -> Job {
    let model = sample_model().to_imi(Dialect::Current).replace("l1", word);
    Job { model, property: Some(format!("property := #synth EF(loc[pta] = {word});\n")), ..Job::default() }
}

impl Translation {
    /// Whether a profile says anything that makes binaries differ.
    pub(super) fn is_needed(profile: &Profile) -> bool {
        use Amendment::*;
        profile.amendments().any(|it| {
            matches!(
                it,
                RenamedOption { .. } | RemovedOption { .. } | RenamedKeyword { .. } | Default { .. } | Reworded { .. }
            )
        })
    }

    pub(super) fn learn(profile: &Profile, help: &str, sample: Sample<'_>) -> Result<Self, Halt> {
        let (mut own, help) = (Self::default(), Help::new(help));
        let lists = |option: &str| help.lists(&Options::trusted(option));
        for amendment in profile.amendments() {
            match amendment {
                Amendment::RenamedOption { old, new } if lists(new) => {
                    own.arguments.add(old, new);
                    own.output.add(new, old);
                    own.held.push(amendment.clone());
                }
                Amendment::RemovedOption { option } => {
                    own.removed.push(option.clone());
                    own.held.extend((!lists(option)).then(|| amendment.clone()));
                }
                // The new words do not occur in what an older binary prints.
                Amendment::Reworded { old, new } => own.output.add(new, old),
                _ => {}
            }
        }
        own.learn_keywords(profile, sample)?;
        for amendment in profile.amendments() {
            let Amendment::Default { keyword, option } = amendment else { continue };
            if !lists(&own.arguments.apply(option)) {
                own.implicit.push(option.clone());
            } else if let Some((bare, given)) = Job::sample(keyword, "").zip(Job::sample(keyword, option))
                && sample(&own, &bare)?.outcome != sample(&own, &given)?.outcome
            {
                own.lagging.push((keyword.clone(), option.clone()));
                continue;
            }
            own.held.push(amendment.clone());
        }
        Ok(own)
    }

    fn learn_keywords(&mut self, profile: &Profile, sample: Sample<'_>) -> Result<(), Halt> {
        let renames = profile.amendments().filter_map(|amendment| match amendment {
            Amendment::RenamedKeyword { old, new } => Some((amendment, old, new)),
            _ => None,
        });
        let mut refuses =
            |own: &Self, word: &str| Ok(matches!(sample(own, &naming(word))?.outcome, Outcome::Refused(_)));
        let control = naming("l1");
        let is_basic =
            |old: &str| [&control.model].into_iter().chain(&control.property).any(|it| places(it, old).count() > 0);
        let (basic, others): (Vec<_>, Vec<_>) = renames.partition(|(_, old, _)| is_basic(old));
        // No job can do without these, so they are taken on, in the order of their files, until one is accepted.
        for (amendment, old, new) in basic {
            if refuses(self, "l1")? {
                self.rename_keyword(amendment, old, new);
            }
        }
        for (amendment, old, new) in others {
            if refuses(self, new)? {
                self.rename_keyword(amendment, old, new);
            }
        }
        Ok(())
    }

    fn rename_keyword(&mut self, amendment: &Amendment, old: &str, new: &str) {
        self.keywords.add(old, new);
        self.output.add(new, old);
        self.held.push(amendment.clone());
    }

    /// For a rename, a removal or a default.
    pub fn holds(&self, amendment: &Amendment) -> bool {
        self.held.contains(amendment)
    }

    /// A removed option among these.
    pub(super) fn lacks(&self, options: &Options) -> Option<&str> {
        self.removed.iter().map(String::as_str).find(|gone| places(&options.to_string(), gone).count() > 0)
    }

    /// Its files, in the binary's words.
    pub(super) fn files<'a>(&self, job: &'a Job) -> Cow<'a, Job> {
        if !self.held.iter().any(|held| matches!(held, Amendment::RenamedKeyword { .. })) {
            return Cow::Borrowed(job);
        }
        let mut job = job.clone();
        for text in job.included.values_mut().chain(&mut job.property).chain([&mut job.model]) {
            *text = self.keywords.apply(text).into_owned();
        }
        Cow::Owned(job)
    }

    pub(super) fn command_line(&self, job: &Job) -> String {
        let mut line = job.arguments().join(" ");
        for (keyword, option) in &self.lagging {
            let asks = job.property.as_ref().is_some_and(|property| places(property, keyword).count() > 0);
            if asks && job.options.with_defaults(keyword) != job.options && places(&line, option).count() == 0 {
                line = format!("{line} {option}");
            }
        }
        let mut without_implicit = Wording::default();
        self.implicit.iter().for_each(|option| without_implicit.add(option, ""));
        self.arguments.apply(&without_implicit.apply(&line)).into_owned()
    }

    /// What the binary printed or wrote, in our words.
    pub(super) fn hear(&self, text: &mut String) {
        if let Cow::Owned(ours) = self.output.apply(text) {
            *text = ours;
        }
    }

    /// Its `-help`, as if nothing had been renamed.
    pub fn help(&self, text: &str) -> String {
        let mut text = text.to_owned();
        let edit = |text: &str, name: &str, change: &dyn Fn(&str) -> String| {
            Help::new(text)
                .paragraph(name)
                .map_or(text.into(), |paragraph| text.replacen(paragraph, &change(paragraph), 1))
        };
        let replaced = |paragraph: &str, from: &str, to: &str| {
            let mut wording = Wording::default();
            wording.add(from, to);
            wording.apply(paragraph).into_owned()
        };
        for amendment in &self.held {
            let Amendment::RenamedOption { old, new } = amendment else { continue };
            text = match (old.split_once(' '), new.split_once(' ')) {
                (Some((name, old)), Some((same, new))) if name == same => {
                    edit(&text, name, &|it| replaced(it, new, old))
                }
                (Some((name, old)), _) => edit(&text, name, &|it| format!("{it} `{old}`")),
                (None, Some(_)) => format!("{text}\n  {old}"),
                (None, None) => replaced(&text, new, old),
            };
        }
        for option in &self.removed {
            text = match option.split_once(' ') {
                Some((name, value)) => edit(&text, name, &|it| replaced(it, value, "")),
                None => edit(&text, option, &|_| String::new()),
            };
        }
        self.implicit.iter().fold(text, |text, option| format!("{text}\n  {option}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Source;

    const OLD_HELP: &str = "Usage\n  -merge  `none` or `yes`.\n  -ih  Hull.\n  -layer  Layers.\n";
    const NEW_HELP: &str = "Usage\n  -merge  `none` or `always`.\n  -hull  Hull.\n";

    /// For a binary that refuses the jobs which hold one of these texts.
    fn learn(overlay: &str, help: &str, refused: &[&str]) -> Translation {
        let profile = Profile::built_in().clone().under(&Source::new("change.yaml", overlay)).unwrap();
        let mut sample = |translation: &Translation, job: &Job| {
            let Job { model, property, .. } = translation.files(job).into_owned();
            let text = model + &property.unwrap();
            let is_refused = refused.iter().any(|word| text.contains(word));
            Ok(Output::of(if is_refused { Outcome::Refused(String::new()) } else { Outcome::Unfinished }))
        };
        Translation::learn(&profile, help, &mut sample).unwrap()
    }

    #[test]
    fn each_binary_gets_the_names_that_it_lists_and_both_seem_to_list_the_old_ones() {
        let overlay = "options: { -ih: { now: -hull }, -merge yes: { now: -merge always }, -layer: { removed: true } }";
        let job = Job::sample("EF", "-ih -merge yes").unwrap();
        for (help, ending) in [(OLD_HELP, "-ih -merge yes"), (NEW_HELP, "-hull -merge always")] {
            let translation = learn(overlay, help, &[]);
            assert!(translation.command_line(&job).ends_with(ending));
            assert_eq!(translation.lacks(&Options::trusted("-ih -layer")), Some("-layer"));
            let help = translation.help(help);
            assert!(Help::new(&help).lists(&job.options));
            assert_eq!(Vec::from_iter(Help::new(&help).names()), ["-ih", "-merge"]);
        }
    }

    #[test]
    fn a_binary_has_a_default_once_the_option_changes_nothing() {
        let overlay = Source::new("change.yaml", "defaults: { Win: -ih }");
        let profile = Profile::built_in().clone().under(&overlay).unwrap();
        let learnt = |help, option_matters: bool| {
            let mut sample = |_: &Translation, job: &Job| {
                Ok(Output::of(Outcome::Crashed(if option_matters { job.options.to_string() } else { String::new() })))
            };
            Translation::learn(&profile, help, &mut sample).unwrap()
        };
        let default = &profile.entries[0].amendment;
        assert!(!learnt(OLD_HELP, true).holds(default) && learnt(OLD_HELP, false).holds(default));
        let without_the_option = learnt(NEW_HELP, true);
        assert!(without_the_option.holds(default));
        assert!(!without_the_option.command_line(&Job::sample("Win", "-ih").unwrap()).contains("-ih"));
    }

    #[test]
    fn a_keyword_is_renamed_for_the_binary_that_reserves_the_new_one() {
        let (overlay, job) = ("keywords: { AGnot: Never, invariant: within }", Job::sample("AGnot", "").unwrap());
        assert_eq!(*learn(overlay, "", &[]).files(&job), job);
        let new = learn(overlay, "", &["invariant", "loc Never"]);
        let Job { mut model, property, .. } = new.files(&job).into_owned();
        assert!(property.unwrap().contains("Never(") && model.contains("within"));
        new.hear(&mut model);
        assert_eq!(model, job.model);
    }
}
