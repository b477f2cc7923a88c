//! Options that steer an analysis.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Amendment, Engine, Profile};
use crate::model::Model;

/// What an option may do to an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Effect {
    /// The answer is the same with it and without.
    Nothing,
    /// It may cut the answer short, if the label says so.
    Truncates,
    /// It asks another question, whose answer must be right in its turn.
    Redefines,
}

/// The models for which the manual allows an option.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Suits {
    #[default]
    All,
    Acyclic,
    /// Each guard compares one clock with parameters.
    SimpleGuards,
    Integral,
}

#[derive(Clone, Debug)]
pub struct Setting {
    /// As on a command line, the plainest first. The last option of each is the one that is described.
    pub alternatives: Vec<String>,
    pub effect: Effect,
    /// Where it does something. It is tried with every other analysis too, but less often.
    pub meant_for: Vec<Engine>,
    /// Where a warning or the manual withdraws the promise of a right answer. Only a crash counts there.
    pub unsound_for: Vec<Engine>,
    pub models: Suits,
    /// The default that it switches off.
    pub undoes: Option<String>,
}

impl Setting {
    pub fn suits(&self, model: &Model) -> bool {
        match self.models {
            Suits::All => true,
            Suits::Acyclic => !model.automata.iter().any(|automaton| automaton.has_cycle()),
            Suits::SimpleGuards => !model.has_clock_differences() && model.variables.is_empty(),
            Suits::Integral => model.is_integral(),
        }
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.alternatives.iter().any(|text| text.contains(name) && text.split(' ').any(|word| word == name))
    }
}

fn lists(patterns: &[String], name: &str) -> bool {
    patterns.iter().any(|pattern| pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start)))
}

/// Each takes the name of an option, without its value.
impl Profile {
    pub fn describes(&self, name: &str) -> bool {
        name.starts_with('-') && self.settings.iter().any(|setting| setting.mentions(name))
    }

    /// Whether it is tried, or left out on purpose.
    pub fn knows(&self, name: &str) -> bool {
        let prints = self.printing.values().any(|printing| printing.options.split(' ').any(|word| word == name));
        prints || self.describes(name) || self.never_tries(name)
    }

    /// Whether it only steers an analysis or its log, so that text from the issue tracker may use it.
    pub fn is_harmless(&self, name: &str) -> bool {
        lists(&self.lists.harmless, name) || self.describes(name)
    }

    pub fn forbids(&self, name: &str) -> bool {
        lists(&self.lists.forbidden, name)
    }

    pub fn never_tries(&self, name: &str) -> bool {
        lists(&self.lists.never_tried, name)
    }

    /// One that undoes a new default only asks the question that needed no option before.
    pub fn is_neutral(&self, name: &str) -> bool {
        lists(&self.lists.neutral, name) || self.undoing().any(|option| option == name)
    }

    pub fn changes_zones(&self, name: &str) -> bool {
        lists(&self.lists.changing_zones, name)
    }

    pub fn takes_several_values(&self, name: &str) -> bool {
        let values = |text: &String| {
            let after = text.split(' ').skip_while(|word| *word != name).skip(1);
            after.take_while(|word| !word.starts_with('-')).count()
        };
        self.settings.iter().flat_map(|setting| &setting.alternatives).any(|text| values(text) > 1)
    }

    /// The options that switch a new default off.
    pub fn undoing(&self) -> impl Iterator<Item = &str> {
        let undoing = self.settings.iter().filter(|setting| setting.undoes.is_some());
        undoing.flat_map(|setting| &setting.alternatives).map(String::as_str)
    }

    /// The options that have become the default of an analysis, less those that the `given` ones undo.
    pub fn defaults<'a>(
        &'a self,
        analysis: &'a str,
        given: impl Fn(&str) -> bool + 'a,
    ) -> impl Iterator<Item = &'a str> {
        let declared = self.amendments().filter_map(move |amendment| match amendment {
            Amendment::Default { keyword, option } if keyword == analysis => Some(option.as_str()),
            _ => None,
        });
        declared.filter(move |option| {
            let undoing = self.settings.iter().filter(|setting| setting.undoes.as_deref() == Some(option));
            !undoing.flat_map(|setting| &setting.alternatives).any(|undo| given(undo))
        })
    }
}
