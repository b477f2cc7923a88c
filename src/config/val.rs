//! The `.val` files of the paper's own tool.

use std::collections::BTreeMap;
use std::ops::Range;
use std::str::FromStr;

use super::Config;
use crate::check::{Check, CheckName, Relation, SideTemplate};
use crate::generate::{Chance, Features, Specification};
use crate::text::{Diagnostic, Source, unknown};

/// The name of its one check, and of its specification.
const NAME: &str = "val";
const MODE_KEYS: [&str; 6] = ["kind", "samples", "pdf", "model_path", "model", "configs"];
const MODEL_KEYS: [&str; 13] = [
    "nb_locations",
    "nb_clocks",
    "nb_parameters",
    "nb_automata",
    "transitions_per_location",
    "max_constant",
    "guard_probability",
    "invariant_probability",
    "reset_probability",
    "controllability_ratio",
    "all_reachable",
    "cycles",
    "initial_constraint_satisfiable",
];
const KINDS: [&str; 4] = ["sample", "compare", "reduce", "coverage"];

/// Each key with its value, and the bytes of the line that it starts on.
struct Entries<'a> {
    source: &'a Source,
    values: BTreeMap<&'a str, (String, Range<usize>)>,
}

/// `read` gives the property files that `configs` names.
pub fn read_val(source: &Source, read: &dyn Fn(&str) -> Result<Source, Diagnostic>) -> Result<Config, Diagnostic> {
    let entries = Entries::parse(source)?;
    let kind = entries.values.get("kind").map_or("sample".into(), |(kind, _)| kind.to_lowercase());
    if !KINDS.contains(&kind.as_str()) {
        return Err(entries.mistake("kind", &unknown("kind", &kind, KINDS)));
    }
    let required = |key: &str| {
        let needed = kind == "sample" || kind == "compare" || kind == "coverage" && key != "nb_locations";
        if needed && !entries.values.contains_key(key) {
            Err(entries.mistake(key, &format!("`{key}` is required")))
        } else {
            entries.get(key, "1")
        }
    };
    let locations = required("nb_locations")?;
    let specification = Specification {
        locations,
        network_locations: locations,
        clocks: required("nb_clocks")?,
        parameters: required("nb_parameters")?,
        network_automata: entries.get("nb_automata", "1")?,
        outdegree: entries.get("transitions_per_location", "1")?,
        max_constant: entries.get("max_constant", "10")?,
        guard: entries.get("guard_probability", "0.5")?,
        invariant: entries.get("invariant_probability", "0.5")?,
        reset: entries.get("reset_probability", "0.2")?,
        controllable: entries.get("controllability_ratio", "0")?,
        all_reachable: entries.get("all_reachable", "true")?,
        cycles: entries.get("cycles", "true")?,
        satisfiable_start: entries.get("initial_constraint_satisfiable", "true")?,
        features: Features { network: Chance::ALWAYS, ..Features::default() },
        ..Specification::default()
    };
    if let Some((_, message)) = specification.out_of_range() {
        return Err(Diagnostic::new(format!("{}: {message}", source.name)));
    }
    let samples: u64 = entries.get("samples", "1")?;
    Ok(Config {
        // As in the authors' tool, `samples` counts in the `sample` mode only.
        max_models: (kind == "sample").then_some(samples),
        models: [(NAME.into(), specification)].into(),
        default_models: NAME.into(),
        checks: if kind == "compare" || kind == "reduce" { vec![entries.comparison(read)?] } else { Vec::new() },
        ..Config::default()
    })
}

impl<'a> Entries<'a> {
    fn parse(source: &'a Source) -> Result<Self, Diagnostic> {
        let spans = source.text.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((line.trim(), *end - line.len()..*end))
        });
        let mut lines = spans.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        let (mut keys, mut values) = (&MODEL_KEYS[..], BTreeMap::new());
        while let Some((line, span)) = lines.next() {
            if let Some(section) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                keys = match section.trim().to_lowercase().as_str() {
                    "model" => &MODEL_KEYS,
                    "mode" => &MODE_KEYS,
                    other => return Err(source.error(span, unknown("section", other, ["model", "mode"]))),
                };
                continue;
            }
            let (key, value) =
                line.split_once('=').ok_or_else(|| source.error(span.clone(), "expected `key = value`"))?;
            let (key, mut value) = (key.trim(), value.trim().to_owned());
            if !keys.contains(&key) {
                return Err(source.error(span, unknown("key", key, keys.iter().copied())));
            }
            while value.starts_with('[') && !value.ends_with(']') {
                let (more, _) = lines.next().ok_or_else(|| source.error(span.clone(), "this list is never closed"))?;
                value.extend([" ", more]);
            }
            values.insert(key, (value, span));
        }
        Ok(Self { source, values })
    }

    fn mistake(&self, key: &str, message: &str) -> Diagnostic {
        self.values.get(key).map_or_else(
            || Diagnostic::new(format!("{}: {message}", self.source.name)),
            |(_, span)| self.source.error(span.clone(), message),
        )
    }

    fn get<T: FromStr<Err: ToString>>(&self, key: &str, default: &str) -> Result<T, Diagnostic> {
        self.values
            .get(key)
            .map_or(default, |(value, _)| value)
            .to_lowercase()
            .parse()
            .map_err(|error: T::Err| self.mistake(key, &error.to_string()))
    }

    /// Each entry of `configs` against the first.
    fn comparison(&self, read: &dyn Fn(&str) -> Result<Source, Diagnostic>) -> Result<Check, Diagnostic> {
        let mistake = |message: &str| self.mistake("configs", message);
        let list = self.values.get("configs").map_or("", |(list, _)| list).trim_matches(['[', ']']);
        let entries: Vec<&str> =
            list.split(';').map(|entry| entry.trim().trim_matches('"')).filter(|entry| !entry.is_empty()).collect();
        let (least, most) = Relation::Equal.arity();
        if !(least..=most).contains(&entries.len()) {
            return Err(mistake(&format!(
                "`configs` needs {least} to {most} entries, such as `[ a.imiprop ; a.imiprop -option ]`"
            )));
        }
        let side = |entry: &str| {
            let (path, options) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
            let file = read(path).map_err(|error| mistake(&error.to_string()))?;
            let property = SideTemplate::example_file(&file)?.to_string();
            Ok(SideTemplate {
                property: vec![property],
                options: options.parse().map_err(|message: String| mistake(&message))?,
                vary: Vec::new(),
                rewrite: Vec::new(),
            })
        };
        let sides = entries.into_iter().map(side).collect::<Result<_, Diagnostic>>()?;
        Ok(Check {
            name: CheckName(NAME.into()),
            about: format!("The comparison of {}.", self.source.name),
            models: NAME.into(),
            weight: 1.0,
            relation: Relation::Equal,
            sides,
        })
    }
}
