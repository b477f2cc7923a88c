//! The witness of a trial that is not a plain case. Its files are replayed as they are, and `trial.yaml` says how to judge them.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Witness;
use super::witness::{MODEL, ORIGINAL, ORIGINAL_PROPERTY};
use crate::check::{Case, Relation, Side};
use crate::limits;
use crate::model::{Formula, no_includes, read_model};
use crate::subject::Job;
use crate::text::{Diagnostic, Source, from_yaml};

pub(super) const TRIAL: &str = "trial.yaml";
const PROPERTY: &str = "a.imiprop";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TrialFile {
    pub kind: String,
    /// The files that the model includes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub included: Vec<String>,
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    pub data: serde_json::Value,
}

/// The files of a job, under the names that [`command_line`] gives them.
pub(crate) fn files_of(job: &Job) -> BTreeMap<String, String> {
    let own = [(MODEL.to_owned(), job.model.clone())]
        .into_iter()
        .chain(job.property.clone().map(|text| (PROPERTY.into(), text)));
    job.included.clone().into_iter().chain(own).collect()
}

pub(crate) fn command_line(job: &Job) -> String {
    let property = job.property.as_ref().map_or(String::new(), |_| format!(" {PROPERTY}"));
    format!("imitator {MODEL}{property} {}", job.options).trim_end().into()
}

/// A name that stays inside the folder, and is not one of a witness's own.
fn is_plain(name: &str) -> bool {
    let safe = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.' | '+' | ' '));
    safe && !name.starts_with('.') && !name.ends_with(".yaml") && !["", MODEL, PROPERTY, ORIGINAL].contains(&name)
}

/// What follows each `#include` in quotes, in comments too.
fn included_by(text: &str) -> impl Iterator<Item = &str> {
    text.split("#include").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('"')?.split('"').next())
}

impl Witness {
    /// The files of a trial's witness. `original` is the trial before shrinking.
    pub(crate) fn trial_files(
        kind: &str,
        data: serde_json::Value,
        job: &Job,
        original: &Job,
    ) -> BTreeMap<String, String> {
        let trial = TrialFile { kind: kind.into(), included: job.included.keys().cloned().collect(), data };
        let mut files = files_of(job);
        files.insert(TRIAL.into(), serde_yaml::to_string(&trial).unwrap_or_default());
        files.insert(ORIGINAL.into(), original.model.clone());
        files.extend(original.property.clone().map(|text| (ORIGINAL_PROPERTY.into(), text)));
        files
    }

    /// `None` for a plain case.
    pub(crate) fn trial_file(&self) -> Option<Result<TrialFile, Diagnostic>> {
        let read = from_yaml::<TrialFile>(&Source::new(TRIAL, self.files.get(TRIAL)?));
        Some(read.and_then(|trial| match trial.included.iter().find(|name| !is_plain(name)) {
            Some(name) => Err(Diagnostic::new(format!("`{name}` cannot be the name of an included file"))),
            None if trial.included.len() > limits::INCLUDES => Err(Diagnostic::new("it includes too many files")),
            None => Ok(trial),
        }))
    }

    /// The run under test, with those of its options that a user may give too.
    pub(crate) fn job(&self, trial: &TrialFile) -> Job {
        let (model, property) = self.under_test();
        let included = trial.included.iter().filter_map(|name| Some((name.clone(), self.files.get(name)?.clone())));
        let options = self.manifest.commands.last().map(|command| command.options.clone()).unwrap_or_default();
        Job { model: model.into(), property: property.map(Into::into), included: included.collect(), options }
    }

    /// The model where it can be read, to measure and draw it. A witness may come from an issue, so it can include no other file.
    pub(super) fn outline(&self, trial: &TrialFile) -> Result<Case, Diagnostic> {
        let job = self.job(trial);
        let mut needed = [MODEL].into_iter().chain(trial.included.iter().map(String::as_str));
        if let Some(name) = needed.find(|name| !self.files.contains_key(*name)) {
            return Err(Diagnostic::new(format!("`{name}` is missing")));
        }
        if self.manifest.commands.len() != 1 {
            return Err(Diagnostic::new("a trial takes one command"));
        }
        let texts = [&job.model].into_iter().chain(&job.property).chain(job.included.values());
        if let Some(path) = texts.flat_map(|text| included_by(text)).find(|path| path.contains('/')) {
            return Err(Diagnostic::new(format!("it includes `{path}`, which is outside the witness")));
        }
        let model = read_model(&Source::new(MODEL, job.model), &no_includes).unwrap_or_default();
        let side = Side { property: Formula::Valid.into(), options: job.options, rewrite: None };
        Ok(Case { model: Arc::new(model), relation: Relation::Referee, sides: vec![side] })
    }
}
