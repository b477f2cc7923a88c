//! Trials in witnesses.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{AnyTrial, analysis, claim, language, written};
use crate::corpus::Witness;
use crate::subject::Job;
use crate::text::Diagnostic;

/// The kind of a trial, and what its files do not say. It may come from an issue, so it can choose no path.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stored {
    /// It never changes.
    pub kind: String,
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    pub data: serde_json::Value,
}

impl Stored {
    pub fn new(kind: &str, data: &impl Serialize) -> Self {
        Self { kind: kind.into(), data: serde_json::to_value(data).unwrap_or_default() }
    }

    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        T::deserialize(&self.data).map_err(|error| Diagnostic::new(format!("the trial `{}`: {error}", self.kind)))
    }
}

/// The trial that was stored. `job` has its files, and those of its options that a user may give too.
pub(crate) fn open(stored: &Stored, job: &Job) -> Result<AnyTrial, Diagnostic> {
    let opened = [claim::open, language::open, analysis::open, written::open, super::examples::open]
        .into_iter()
        .find_map(|open| open(stored, job));
    opened.unwrap_or_else(|| {
        Err(Diagnostic::new(format!("this imigate knows no trial of the kind `{}`; upgrade imigate", stored.kind)))
    })
}

/// `None` for the witness of a plain case.
pub(crate) fn stored_in(witness: &Witness) -> Option<Result<AnyTrial, Diagnostic>> {
    let opened = witness.trial_file()?.and_then(|trial| {
        let job = witness.job(&trial);
        open(&Stored { kind: trial.kind, data: trial.data }, &job)
    });
    Some(opened)
}
