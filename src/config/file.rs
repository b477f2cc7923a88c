//! The YAML form of a configuration. Its doc comments become the descriptions of the JSON Schema.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{self, Deserializer, IntoDeserializer};

use super::{Config, parse_duration};
use crate::check::{Check, CheckName, Relation, Rewrite, SideTemplate};
use crate::format::{Format, Header};
use crate::generate::{Slots, Specification};
use crate::query::Options;
use crate::text::{Diagnostic, Source, from_yaml, unknown};
use crate::trial::analysis::declared_form;

/// Configuration of imigate. It changes the built-in one.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "imigate")]
pub struct File {
    /// The version of this file's format.
    format: Format,
    /// How long a run lasts, such as 90, 90s, 5m or 1h30m.
    #[schemars(extend("type" = ["string", "number"]))]
    budget: Option<String>,
    /// Stop each check after this many models.
    max_models: Option<std::num::NonZeroU64>,
    /// Model specifications by name. A built-in name is replaced.
    models: BTreeMap<String, Specification>,
    /// The specification of `generate`, and of checks that name none.
    default_models: Option<String>,
    /// Whether to keep the built-in checks.
    built_in_checks: Option<bool>,
    /// Checks to leave out.
    disable: Vec<String>,
    /// Further checks. A built-in name is replaced.
    checks: Vec<CheckEntry>,
    /// For patterns of IMITATOR's source files, the checks to favour when such a file changes.
    focus: BTreeMap<String, Several<String>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CheckEntry {
    name: CheckName,
    /// What it can catch.
    #[serde(default)]
    about: String,
    /// The name of its model specification.
    models: Option<String>,
    /// Its claim on the budget. The default is 1.
    weight: Option<f64>,
    relation: Relation,
    sides: Vec<SideEntry>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct SideEntry {
    /// A property, or several to draw from. The default is the first side's. It may use $goal, $hold, $window, $parameter and $point.
    #[serde(default)]
    property: Several<String>,
    /// Options that every run gets.
    #[serde(default)]
    options: String,
    /// Groups of options, with `|` between the alternatives of a group. A model gets one group or a few.
    #[serde(default)]
    vary: Several<String>,
    /// A change to the model, or several to draw from.
    #[serde(default)]
    rewrite: Several<Rewrite>,
}

/// One value, or a list.
struct Several<T>(Vec<T>);

impl<T> Default for Several<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: JsonSchema> JsonSchema for Several<T> {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        format!("OneOrMore{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"anyOf": [generator.subschema_for::<T>(), generator.subschema_for::<Vec<T>>()]})
    }
}

// By hand, because an untagged enum would lose the position and the valid names of a mistake.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Several<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Vec<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a text, or a list of texts")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
                Ok(vec![T::deserialize(text.into_deserializer())?])
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Vec<T>, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(items))
            }
        }

        deserializer.deserialize_any(Visitor(PhantomData)).map(Self)
    }
}

pub fn extend(mut config: Config, source: &Source) -> Result<Config, Diagnostic> {
    from_yaml::<Option<Header>>(source)?;
    let file: File = from_yaml::<Option<File>>(source)?.unwrap_or_default();
    let File { format: _format, budget, max_models, models, default_models, built_in_checks, disable, checks, focus } =
        file;
    config.budget = budget
        .map(|text| parse_duration(&text).map_err(|message| source.error_at_text("budget", message)))
        .transpose()?
        .or(config.budget);
    config.max_models = max_models.map(u64::from).or(config.max_models);
    if let Some((key, message)) = models.values().find_map(Specification::out_of_range) {
        return Err(source.error_at_text(key, message));
    }
    config.models.extend(models);
    config.default_models = default_models.unwrap_or(config.default_models);
    let locate = |name: &str, error: Diagnostic| source.error_at_text(name, error.to_string());
    config.specification(&config.default_models).map_err(|error| locate(&config.default_models, error))?;
    let inherited_names: Vec<CheckName> = config.checks.iter().map(|check| check.name.clone()).collect();
    if built_in_checks == Some(false) {
        config.checks.clear();
    }
    for (position, entry) in checks.iter().enumerate() {
        if checks[..position].iter().any(|earlier| earlier.name == entry.name) {
            return Err(source.error_at_text(&entry.name.0, format!("the check `{}` is defined twice", entry.name)));
        }
        let check = entry.resolve(&config, source)?;
        match config.checks.iter_mut().find(|known| known.name == check.name) {
            Some(known) => *known = check,
            None => config.checks.push(check),
        }
    }
    let names = || config.checks.iter().map(|check| &check.name).chain(&inherited_names).map(|name| name.0.as_str());
    let pattern = |text: &str| glob::Pattern::new(text).map_err(|error| source.error_at_text(text, error.to_string()));
    let check_pattern = |text: &String| {
        let pattern = pattern(text)?;
        if names().any(|name| pattern.matches(name)) {
            Ok(pattern)
        } else {
            Err(source.error_at_text(text, unknown("check", text, names())))
        }
    };
    let disabled: Vec<glob::Pattern> = disable.iter().map(check_pattern).collect::<Result<_, _>>()?;
    let focus = focus
        .iter()
        .map(|(files, checks)| Ok((pattern(files)?, checks.0.iter().map(check_pattern).collect::<Result<_, _>>()?)))
        .collect::<Result<Vec<_>, Diagnostic>>()?;
    config.focus.extend(focus);
    config.checks.retain(|check| !disabled.iter().any(|pattern| pattern.matches(&check.name.0)));
    Ok(config)
}

impl CheckEntry {
    fn resolve(&self, config: &Config, source: &Source) -> Result<Check, Diagnostic> {
        let mistake = |message: String| source.error_at_text(&self.name.0, format!("check `{}`: {message}", self.name));
        if self.name.0.is_empty()
            || !self.name.0.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.'))
        {
            return Err(mistake("a name has letters, digits, `-`, `_` and `.` only".into()));
        }
        let (least, most) = self.relation.arity();
        if !(least..=most).contains(&self.sides.len()) {
            return Err(mistake(format!(
                "this relation takes {} sides",
                if least == most { least.to_string() } else { format!("{least} to {most}") }
            )));
        }
        let weight = self.weight.unwrap_or(1.0);
        if !(0.01..=100.0).contains(&weight) {
            return Err(mistake("`weight` must lie between 0.01 and 100".into()));
        }
        let models = self.models.clone().unwrap_or_else(|| config.default_models.clone());
        config.specification(&models).map_err(|error| source.error_at_text(&models, error.to_string()))?;
        let first = self
            .sides
            .first()
            .map(|side| &side.property.0)
            .filter(|first| !first.is_empty())
            .ok_or_else(|| mistake("the first side needs a `property`".into()))?;
        let sides: Vec<SideTemplate> =
            self.sides.iter().map(|side| side.resolve(first, source)).collect::<Result<_, _>>()?;
        let templates = || sides.iter().flat_map(|side| &side.property);
        if let Some(form) = templates().find_map(|template| declared_form(template))
            && (self.relation != Relation::Referee
                || sides.iter().any(|side| !side.rewrite.is_empty())
                || templates().any(|template| declared_form(template).as_ref() != Some(template)))
        {
            return Err(mistake(format!(
                "a declared property is held to what it means. Write it as `{form}`, with `relation: referee`, \
                 no `rewrite` and no built-in property beside it"
            )));
        }
        let alternatives = sides.iter().map(|side| side.property.len()).max().unwrap_or(1);
        if sides.iter().any(|side| ![1, alternatives].contains(&side.property.len())) {
            return Err(mistake("sides that list properties must list equally many".into()));
        }
        if self.relation == Relation::Equal
            && sides.windows(2).all(|pair| pair[0] == pair[1] && pair[0].vary.is_empty() && pair[0].rewrite.len() < 2)
        {
            return Err(mistake("its sides are the same, so it could never fail".into()));
        }
        Ok(Check { name: self.name.clone(), about: self.about.clone(), models, weight, relation: self.relation, sides })
    }
}

impl SideEntry {
    fn resolve(&self, first: &[String], source: &Source) -> Result<SideTemplate, Diagnostic> {
        for template in &self.property.0 {
            let mut slots = template.match_indices('$').map(|(at, _)| {
                template[at..].split(|c: char| !c.is_alphanumeric() && c != '$').next().unwrap_or_default()
            });
            if let Some(slot) = slots.find(|slot| !Slots::NAMES.contains(slot)) {
                return Err(source.error_at_text(slot, unknown("slot", slot, Slots::NAMES)));
            }
            if declared_form(template).is_none() {
                SideTemplate::example(template).map_err(|error| {
                    source.error_at_text(template, error.to_string().lines().next().unwrap_or_default())
                })?;
            }
        }
        let options =
            |text: &str| text.parse::<Options>().map_err(|message| source.error_at_text(text.trim(), message));
        Ok(SideTemplate {
            property: if self.property.0.is_empty() { first.to_vec() } else { self.property.0.clone() },
            options: options(&self.options)?,
            vary: self.vary.0.iter().map(|group| group.split('|').map(options).collect()).collect::<Result<_, _>>()?,
            rewrite: self.rewrite.0.clone(),
        })
    }
}
