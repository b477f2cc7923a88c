//! The catalogue of checks and the settings of a campaign: built in, from YAML, or from a `.val` file.

mod duration;
mod file;
mod val;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

pub use duration::parse_duration;
pub use val::read_val;

use crate::check::{Check, CheckName, Relation};
use crate::generate::Specification;
use crate::profile::{self, Amendment};
use crate::text::{Diagnostic, Source, unknown};
use crate::{files, trial};

const CATALOGUE: &str = include_str!("catalogue.yaml");
/// What `imigate init` writes.
pub const TEMPLATE: &str = include_str!("template.yaml");

/// How much more of the budget a check gets when the change touches its code.
const FOCUS_FACTOR: f64 = 4.0;

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub budget: Option<Duration>,
    pub max_models: Option<u64>,
    /// Model specifications, by name.
    pub models: BTreeMap<String, Specification>,
    /// The specification of `generate`, and of checks that name none.
    pub default_models: String,
    pub checks: Vec<Check>,
    /// Patterns of IMITATOR's source files, each with patterns of the checks that test them.
    pub focus: Vec<(glob::Pattern, Vec<glob::Pattern>)>,
}

impl Config {
    pub fn built_in() -> Result<Self, Diagnostic> {
        let mut config = file::extend(Self::default(), &Source::new("the built-in catalogue", CATALOGUE))?;
        let declares = profile::active().amendments().any(|it| matches!(it, Amendment::NewProperty { .. }));
        let coded = trial::coded_checks().filter(|coded| declares || coded.name != trial::analysis::DECLARED);
        config.checks.extend(coded.map(|coded| Check {
            name: CheckName(coded.name.into()),
            about: coded.about.into(),
            models: coded.models.into(),
            weight: coded.weight,
            relation: Relation::Referee,
            sides: Vec::new(),
        }));
        Ok(config)
    }

    /// The built-in configuration as a YAML file changes it.
    pub fn from_yaml(source: &Source) -> Result<Self, Diagnostic> {
        file::extend(Self::built_in()?, source)
    }

    pub fn load(path: Option<&Path>) -> Result<Self, Diagnostic> {
        let Some(path) = path else { return Self::built_in() };
        let source = files::read(path)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("val")) {
            // The authors' tool reads paths from the working directory; beside the file is where people expect them.
            let beside = |name: &str| path.with_file_name("").join(name);
            read_val(&source, &|name| {
                files::read(&Some(beside(name)).filter(|path| path.exists()).unwrap_or(name.into()))
            })
        } else {
            Self::from_yaml(&source)
        }
    }

    /// The JSON Schema of the YAML form.
    pub fn schema() -> String {
        serde_json::to_string_pretty(&schemars::schema_for!(file::File)).unwrap_or_default() + "\n"
    }

    pub fn specification(&self, name: &str) -> Result<&Specification, Diagnostic> {
        self.models.get(name).ok_or_else(|| {
            Diagnostic::new(unknown("model specification", name, self.models.keys().map(String::as_str)))
        })
    }

    pub fn check(&self, name: &str) -> Result<&Check, Diagnostic> {
        let names = self.checks.iter().map(|check| check.name.0.as_str());
        self.checks
            .iter()
            .find(|check| check.name.0 == name)
            .ok_or_else(|| Diagnostic::new(unknown("check", name, names)))
    }

    /// Keeps the named checks only. No name keeps all.
    pub fn select(&mut self, names: &[String]) -> Result<(), Diagnostic> {
        names.iter().try_for_each(|name| self.check(name).map(drop))?;
        self.checks.retain(|check| names.is_empty() || names.contains(&check.name.0));
        Ok(())
    }

    /// Favours the checks that test the changed files.
    pub fn favour(&mut self, changed: &[String]) {
        let touched: Vec<_> = self
            .focus
            .iter()
            .filter(|(files, _)| changed.iter().any(|path| files.matches(path)))
            .flat_map(|(_, checks)| checks)
            .collect();
        for check in self.checks.iter_mut().filter(|check| touched.iter().any(|pattern| pattern.matches(&check.name.0)))
        {
            check.weight *= FOCUS_FACTOR;
        }
    }
}
