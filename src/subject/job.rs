//! One run of IMITATOR in full: the files that go in, and all that comes out.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Exhaustion, MODEL_FILE, PROPERTY_FILE, RESULT_FILE};
use crate::coverage::Sites;
use crate::model::Dialect;
use crate::query::{Options, Outcome, Question};

/// The files and options of one run.
#[derive(Clone, Debug)]
pub struct Input {
    pub model: String,
    pub property: String,
    pub options: Options,
}

impl Input {
    pub fn new(question: &Question, dialect: Dialect) -> Self {
        Self {
            model: question.model.prepared_for(&question.property).to_imi(dialect),
            property: question.property.to_imiprop(),
            options: question.options.clone(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Job {
    pub model: String,
    /// `None` for a run that takes none, such as an export.
    pub property: Option<String>,
    /// What the model includes, by plain file name.
    pub included: BTreeMap<String, String>,
    pub options: Options,
}

impl From<Input> for Job {
    fn from(Input { model, property, options }: Input) -> Self {
        Self { model, property: Some(property), included: BTreeMap::new(), options }
    }
}

impl Job {
    pub fn asking(question: &Question, dialect: Dialect) -> Self {
        Input::new(question, dialect).into()
    }

    pub(super) fn arguments(&self) -> Vec<&str> {
        // Warnings tell us when IMITATOR itself calls the options unsound.
        let verbosity = (!self.options.has("-verbose")).then_some(["-verbose", "warnings"]);
        let files = [MODEL_FILE].into_iter().chain(self.property.as_ref().map(|_| PROPERTY_FILE));
        files.chain(verbosity.into_iter().flatten()).chain(self.options.arguments()).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    /// The run as an answer to a property. One that rightly gives no constraint is `completed` all the same.
    pub outcome: Outcome,
    /// It exited with status 0.
    pub completed: bool,
    /// Standard output and standard error.
    pub log: String,
    /// Each file that it wrote, by name.
    pub files: BTreeMap<String, String>,
    /// Why the outcome is unfinished, unless it is for want of time.
    pub exhausted: Option<Exhaustion>,
    pub cpu: Duration,
    /// The most bytes that were resident. Known only on Linux, for a fresh process that ran for some milliseconds.
    pub peak_memory: Option<u64>,
    /// Every site that it executed, those of its start-up too. Empty unless it was measured.
    pub sites: Sites,
}

impl Output {
    /// The text of the `.res` file.
    pub fn result(&self) -> Option<&str> {
        self.files.get(RESULT_FILE).map(String::as_str)
    }
}
