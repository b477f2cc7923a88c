//! The YAML form of a profile. Its doc comments become the descriptions of the JSON Schema.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{self, Deserializer};

use super::setting::Suits;
use super::{AcceptedFailure, Effect, Engine};
use crate::format::Format;

/// What imigate knows of IMITATOR. Each YAML file in `.imigate/` is laid over the built-in profile.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "imigate profile")]
pub(super) struct File {
    /// The version of this file's format.
    #[serde(rename = "format")]
    _format: Format,
    /// Why IMITATOR has changed. Reports show it beside each entry of this file.
    pub reason: Option<String>,
    /// Options that are new, renamed or removed. A key may hold a value, and alternatives between `|`.
    pub options: Pairs<OptionEntry>,
    pub option_lists: OptionLists,
    /// The options that print or export, by what they make.
    pub printing: Pairs<Printing>,
    /// Options that switch an optimisation off. The first that makes a wrong answer right points at the code at fault.
    pub remedies: Vec<Remedy>,
    /// New forms of property, with $goal, $hold and $window.
    pub properties: Pairs<PropertyEntry>,
    /// Renamed keywords of models and properties, from the old to the new.
    pub keywords: Pairs<String>,
    /// For the keyword of an analysis, an option that has become its default.
    pub defaults: Pairs<String>,
    /// How a result file names its fields.
    pub result: BTreeMap<Field, String>,
    /// Further messages, by what they mean.
    pub messages: BTreeMap<Sign, Vec<String>>,
    /// Any words that IMITATOR prints or writes, from the old to the new.
    pub reworded: Pairs<String>,
    pub language: Language,
    /// For the name of a shipped witness, the mistakes that invalid programs leave out until it passes.
    pub avoid: Pairs<Vec<String>>,
    /// For the name of a shipped witness, what its bug needs of a model. A failure that lacks one of these is another bug.
    pub triggers: Pairs<Vec<Trigger>>,
    /// Further lines that imigate reads, each with a sample that prints them.
    pub formats: Vec<PrintFormat>,
    /// Failures that are intended. Each gives up testing what it describes.
    pub accept: Vec<AcceptedFailure>,
    /// For `fail-on: change`: intended differences from one base commit, each with that commit.
    pub differences: Pairs<String>,
    /// Checks and fixed witnesses that need no longer reach a verdict.
    pub untested: Vec<String>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct OptionEntry {
    /// What it may do to an answer. With this, it is tried, and judged like any other.
    pub effect: Option<Effect>,
    /// The values to try it with, the plainest first.
    pub values: Vec<String>,
    /// Where it does something. The default is every analysis.
    #[serde(rename = "for")]
    pub meant_for: Option<Vec<Engine>>,
    /// Where it may give a wrong answer. Only a crash counts there.
    pub unsound_for: Vec<Engine>,
    /// The models that it is allowed on.
    pub models: Suits,
    /// The option in `defaults` that it switches off.
    pub undoes: Option<String>,
    /// Its new name.
    pub now: Option<String>,
    /// It is gone, and is no longer tried.
    pub removed: bool,
}

/// Further names of options. A final `*` stands for any end.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct OptionLists {
    /// They only steer an analysis or its log, so an issue may use them. So may all that `options` describes.
    pub harmless: Vec<String>,
    /// They write files, start programs or leave no result, so no check or witness may use them.
    pub forbidden: Vec<String>,
    /// They are known, and not passed.
    pub never_tried: Vec<String>,
    /// They only make IMITATOR take the question as it is asked, and are no part of a cause.
    pub neutral: Vec<String>,
    /// They leave other states than those that an example run is read from.
    pub changing_zones: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Printing {
    /// The first names it.
    pub options: String,
    /// How the name of its file ends.
    pub writes: Option<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Remedy {
    /// An `analysis`, as in the signature of a witness.
    #[serde(rename = "for")]
    pub family: String,
    pub options: String,
    /// What it switches off can only lose valuations, so curing an answer with too many would be chance.
    #[serde(default)]
    pub only_loses: bool,
    /// What it switches off can only matter on a model with this feature.
    pub needs: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Trigger {
    Parameter,
    /// On a clock or a parameter.
    Guard,
    /// A location where time stops.
    Deadline,
    /// An uncontrollable edge.
    EnvironmentEdge,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PrintFormat {
    /// It follows "imigate cannot read".
    pub name: String,
    /// The kind of trial that reads it, and its check. Without them, all do.
    pub trial: Option<String>,
    pub check: Option<String>,
    pub model: String,
    pub property: Option<String>,
    #[serde(default)]
    pub options: String,
    /// What stands in «» is not needed, and only helps to find a line again.
    pub lines: String,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct PropertyEntry {
    /// The same in forms that the referee knows.
    pub means: String,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Language {
    /// Syntax that IMITATOR may now refuse, in the words of a finding's title.
    pub dropped: Vec<String>,
    /// What the manual forbade and IMITATOR may now accept, in the words of a finding's title.
    pub allowed: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Field {
    Begin,
    End,
    Split,
    Soundness,
    Nature,
    Coverage,
    Parameters,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sign {
    /// The options may make the answer wrong.
    Unsound,
    NoInitialState,
    /// An uncaught exception that is a refusal.
    SyntaxError,
    /// A refusal by the lexer or the parser, which may be for syntax that the build lacks.
    Unparsed,
    NotImplemented,
    InternalError,
    /// OCaml's own report of an exception.
    Uncaught,
    /// It starts any error message.
    Error,
}

/// A mapping in the order of its file, in which no key stands twice.
pub(super) struct Pairs<T>(pub Vec<(String, T)>);

impl<T> Default for Pairs<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: JsonSchema> JsonSchema for Pairs<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> std::borrow::Cow<'static, str> {
        BTreeMap::<String, T>::schema_name()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        BTreeMap::<String, T>::json_schema(generator)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pairs<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Vec<(String, T)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a mapping")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut pairs: Self::Value = Vec::new();
                while let Some((key, value)) = map.next_entry::<String, T>()? {
                    if pairs.len() == super::overlay::MOST_ENTRIES {
                        return Err(de::Error::custom(format!("more entries than the limit of {}", pairs.len())));
                    }
                    if pairs.iter().any(|(earlier, _)| *earlier == key) {
                        return Err(de::Error::custom(format!("`{key}` stands twice")));
                    }
                    pairs.push((key, value));
                }
                Ok(pairs)
            }
        }

        deserializer.deserialize_map(Visitor(PhantomData)).map(Self)
    }
}
