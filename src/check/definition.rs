//! A check as the configuration declares it, and the case that it makes of a model.

use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Case, Relation, Rewrite, Side};
use crate::constraint::{Atom, Comparison, Name};
use crate::generate::{Dice, Luck, ModelIndex, Seed, Slots};
use crate::model::{Automaton, Edge, Location, Model, Property, read_property};
use crate::profile::{self, Amendment, Effect};
use crate::query::Options;
use crate::text::{Diagnostic, Source};

/// Models in a row that get the same options, for binaries that need a snapshot for each set of options.
const MODELS_PER_OPTION_SET: u64 = 24;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct CheckName(pub String);

impl fmt::Display for CheckName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Alternatives, of which each model gets one.
pub type Choice<T> = Vec<T>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SideTemplate {
    /// With `$slots`. All sides take the alternative at the same position.
    pub property: Choice<String>,
    pub options: Options,
    /// Groups of further options, of which a model gets one or a few.
    pub vary: Vec<Choice<Options>>,
    /// Empty to leave the model as it is.
    pub rewrite: Choice<Rewrite>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    pub name: CheckName,
    pub about: String,
    /// The name of its model specification.
    pub models: String,
    /// Its claim on the budget, against 1 for others.
    pub weight: f64,
    pub relation: Relation,
    /// None for a built-in check whose trials are drawn by code.
    pub sides: Vec<SideTemplate>,
}

/// The model on which templates are validated and binaries probed: one edge to an accepting location.
pub fn sample_model() -> Model {
    let [x, p, action, start, goal] = ["x", "p", "a", "l0", "l1"].map(Name::from);
    let edge = Edge {
        guard: vec![Atom::new(&x, Comparison::AtLeast, &p)].into(),
        action: Some(action.clone()),
        updates: Vec::new(),
        target: goal.clone(),
    };
    let locations = vec![
        Location {
            invariant: vec![Atom::new(&x, Comparison::AtMost, 2)].into(),
            edges: vec![edge],
            ..Location::new(start.clone())
        },
        Location { accepting: true, ..Location::new(goal) },
    ];
    Model {
        initial: vec![Atom::new(&x, Comparison::Equal, 0), Atom::new(&p, Comparison::AtLeast, 0)],
        automata: vec![Automaton { name: "pta".into(), actions: vec![action], initial: start, locations }],
        clocks: vec![x],
        parameters: vec![p],
        ..Model::default()
    }
}

fn parse(text: &str, model: &Model) -> Result<Property, Diagnostic> {
    let mode = if text.trim_start().starts_with('#') { "" } else { "#synth " };
    read_property(&Source::new("property", format!("{mode}{text}")), model)
}

impl SideTemplate {
    /// A template as a property of [`sample_model`].
    pub fn example(template: &str) -> Result<Property, Diagnostic> {
        parse(&Slots::examples().fill(template).unwrap_or_default(), &sample_model())
    }

    /// Its own, and those of one group or a few.
    pub(crate) fn draw_options(&self, dice: &mut Dice) -> Options {
        let groups = dice.choose_geometric(self.vary.iter().collect());
        groups.into_iter().filter_map(|group| dice.pick(group)).fold(self.options.clone(), |all, more| all.with(more))
    }

    /// A property file as a property of [`sample_model`].
    pub fn example_file(source: &Source) -> Result<Property, Diagnostic> {
        read_property(source, &sample_model())
    }
}

impl Check {
    fn alternatives(&self) -> usize {
        self.sides.iter().map(|side| side.property.len()).max().unwrap_or(0)
    }

    /// Each property that it may ask, about [`sample_model`].
    pub fn examples(&self) -> impl Iterator<Item = Property> {
        self.sides.iter().flat_map(|side| &side.property).filter_map(|template| SideTemplate::example(template).ok())
    }

    /// `None` if the check does not apply to the model.
    pub fn case(&self, model: &Arc<Model>, slots: &Slots, seed: Seed, index: ModelIndex) -> Option<Case> {
        self.case_by(model, slots, &Luck::new(seed, index))
    }

    pub(crate) fn case_by(&self, model: &Arc<Model>, slots: &Slots, luck: &Luck) -> Option<Case> {
        self.sides.first()?;
        let mut per_model = luck.dice(&self.name.0);
        let run = ModelIndex(luck.index.0 / MODELS_PER_OPTION_SET);
        let mut per_run = luck.at(run).dice(&format!("options of {}", self.name));
        let alternative = per_model.below(self.alternatives());
        let side = |template: &SideTemplate| {
            let text = slots.fill(template.property.get(alternative).or(template.property.first())?)?;
            let options = template.draw_options(&mut per_run);
            let side = Side {
                property: parse(&text, model).ok()?,
                options,
                rewrite: per_model.pick(&template.rewrite).copied(),
            };
            // IMITATOR says that it cannot extrapolate these, and refuses.
            (!(side.options.has("-extrapolation") && model.has_clock_differences())).then_some(side)
        };
        Some(Case {
            model: model.clone(),
            relation: self.relation,
            sides: self.sides.iter().map(side).collect::<Option<_>>()?,
        })
    }

    /// A law between two analyses does not outlive a default that makes one of them ask another question.
    fn outdated_law(&self) -> Option<String> {
        let profile = profile::active();
        let redefines = |option: &str| {
            profile
                .settings
                .iter()
                .any(|it| it.effect == Effect::Redefines && it.alternatives.iter().any(|own| own == option))
        };
        let (analysis, option) = profile.amendments().find_map(|amendment| match amendment {
            Amendment::Default { keyword, option } if redefines(option) && self.relates_to_another(keyword) => {
                Some((keyword, option))
            }
            _ => None,
        })?;
        Some(format!("its law is about `{analysis}` as it was before `{option}` became the default"))
    }

    fn relates_to_another(&self, analysis: &str) -> bool {
        let asks = |side: &SideTemplate, alternative: usize| {
            let template = side.property.get(alternative).or(side.property.first());
            template.and_then(|it| SideTemplate::example(it).ok()).is_some_and(|it| it.analysis() == analysis)
        };
        self.relation != Relation::Referee
            && (0..self.alternatives())
                .any(|at| self.sides.windows(2).any(|pair| asks(&pair[0], at) != asks(&pair[1], at)))
    }

    /// The check without the alternatives that a binary lacks, or what it lacks if nothing is left to ask.
    pub fn restricted(
        &self,
        mut lacks: impl FnMut(Option<&Property>, &Options) -> Option<String>,
    ) -> Result<Self, String> {
        if let Some(reason) = self.outdated_law() {
            return Err(reason);
        }
        let mut check = self.clone();
        let mut reason = String::new();
        for alternative in (0..self.alternatives()).rev() {
            let mut examples = self.sides.iter().filter_map(|side| {
                SideTemplate::example(side.property.get(alternative).or(side.property.first())?).ok()
            });
            if let Some(lack) = examples.find_map(|property| lacks(Some(&property), &Options::default())) {
                reason = lack;
                for (side, original) in check.sides.iter_mut().zip(&self.sides) {
                    if original.property.len() == self.alternatives() {
                        side.property.remove(alternative);
                    }
                }
            }
        }
        for side in &mut check.sides {
            if side.property.is_empty() {
                return Err(reason);
            }
            lacks(None, &side.options).map_or(Ok(()), Err)?;
            let varied = !side.vary.is_empty();
            side.vary
                .iter_mut()
                .for_each(|group| group.retain(|options| lacks(None, options).map(|lack| reason = lack).is_none()));
            side.vary.retain(|group| !group.is_empty());
            if varied && side.vary.is_empty() {
                return Err(reason);
            }
        }
        Ok(check)
    }
}
