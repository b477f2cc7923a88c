//! What the profile says of the options of a question.

use crate::model::Model;
use crate::profile::{self, Engine};
pub(crate) use crate::profile::{Effect, Setting};
use crate::query::{Flag, Options, Question};

pub fn options(text: &str) -> Options {
    Options::trusted(text)
}

/// The options that are not among `gone`.
pub fn without(all: &Options, gone: &Options) -> Options {
    all.flags().iter().filter(|flag| !gone.flags().contains(flag)).cloned().collect()
}

impl Setting {
    pub fn variants(&self) -> impl Iterator<Item = Options> {
        self.alternatives.iter().map(|text| options(text))
    }

    /// The one that describes the flag, whatever number it takes.
    fn of(flag: &Flag) -> Option<&'static Self> {
        let kind = flag.kind();
        let describes = |variant: Options| variant.flags().last().is_some_and(|last| last.kind() == kind);
        let names = |setting: &Setting| setting.alternatives.iter().any(|text| text.contains(&flag.name));
        profile::active().settings.iter().find(|setting| names(setting) && setting.variants().any(describes))
    }
}

fn settings(options: &Options) -> impl Iterator<Item = &'static Setting> {
    options.flags().iter().filter_map(Setting::of)
}

/// Whether IMITATOR stands by its answer under these options.
pub fn are_sound(options: &Options, engine: Engine) -> bool {
    settings(options).all(|setting| !setting.unsound_for.contains(&engine))
}

pub fn suit(options: &Options, model: &Model) -> bool {
    settings(options).all(|setting| setting.suits(model))
}

/// Whether IMITATOR stands by its answer to the question. Of an option that the profile lacks, nothing is known.
pub fn is_promised(Question { model, property, options }: &Question) -> bool {
    let is_known = |flag: &Flag| Setting::of(flag).is_some() || flag.name == "-verbose" || flag.is_neutral();
    options.flags().iter().all(is_known) && are_sound(options, Engine::of(property)) && suit(options, model)
}

/// Those of the options that have the effect.
pub fn with_effect(options: &Options, effect: Effect) -> Options {
    options.flags().iter().filter(|flag| Setting::of(flag).is_some_and(|own| own.effect == effect)).cloned().collect()
}

/// The options with one of them replaced by a plainer alternative, so that a fault in code that
/// the alternatives share ends as one cause.
pub fn plainer(all: &Options) -> Vec<Options> {
    let replaced = |flag: &Flag| {
        let rest = without(all, &[flag.clone()].into_iter().collect());
        let variants = Setting::of(flag).into_iter().flat_map(Setting::variants);
        let earlier =
            variants.take_while(|variant| variant.flags().last().is_some_and(|last| last.kind() != flag.kind()));
        earlier.map(|variant| rest.with(&variant)).collect::<Vec<_>>()
    };
    all.flags().iter().flat_map(replaced).collect()
}

#[cfg(test)]
mod tests {
    use super::Engine::*;
    use super::*;

    #[test]
    fn every_variant_can_be_stored_and_replayed_from_an_issue() {
        for variant in profile::active().settings.iter().flat_map(Setting::variants) {
            assert_eq!(variant.to_string().parse(), Ok(variant.clone()));
            assert!(variant.only_steer(), "{variant}");
        }
    }

    #[test]
    fn soundness_depends_on_the_value_and_the_analysis() {
        assert!(are_sound(&options("-comparison inclusion"), Game));
        assert!(!are_sound(&options("-layer -comparison including"), Game));
        assert!(are_sound(&options("-comparison including"), Reach));
        assert_eq!(with_effect(&options("-layer -depth-limit 7"), Effect::Truncates), options("-depth-limit 7"));
    }

    #[test]
    fn plainer_options_lead_to_the_first_alternative_and_stop_there() {
        assert_eq!(plainer(&options("-ih -extrapolation Mglobal")), [options("-ih -extrapolation M")]);
        assert_eq!(plainer(&options("-ih -extrapolation M -depth-limit 4")), []);
    }
}
