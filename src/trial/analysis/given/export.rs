//! An option of a user's that replaces the analysis.

use std::sync::Arc;

use super::super::outline;
use super::super::rerun::Rerun;
use super::super::settings::without;
use super::super::treatment::Treatment;
use crate::query::Options;
use crate::subject::{Job, Output};
use crate::trial::{AnyTrial, Ruling};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Export(Treatment);

impl Export {
    pub const MODEL: Self = Self(Treatment::Model);
    pub const PROPERTY: Self = Self(Treatment::Property);
    /// It writes nothing but the verdict of the parser.
    pub const SYNTAX: Self = Self(Treatment::Syntax);

    pub fn of(options: &Options) -> Option<Self> {
        let exports = Treatment::EXPORTS.into_iter().filter(|treatment| *treatment != Treatment::States).map(Self);
        exports.into_iter().find(|export| export.option().flags().iter().any(|flag| options.flags().contains(flag)))
    }

    pub fn option(self) -> Options {
        self.0.options().flags().iter().take(1).cloned().collect()
    }

    /// The job as the analysis that it would be without this option.
    pub fn analysis(self, job: &Job) -> Job {
        Job { options: without(&job.options, &self.option()), ..job.clone() }
    }

    pub fn file(self, output: &Output) -> Option<&str> {
        let suffix = self.0.suffix()?;
        output.files.iter().find(|(name, _)| name.ends_with(suffix)).map(|(_, text)| text.as_str())
    }

    /// Whether imigate can read the format.
    pub fn is_readable(self) -> bool {
        !matches!(self.0, Treatment::Tikz | Treatment::Dot)
    }

    pub fn judge_form(self, text: &str) -> Ruling {
        outline::judge(self.0, text, None)
    }

    /// The gate's own trial of this export, on the files of `origin`.
    pub fn trial(self, origin: AnyTrial) -> AnyTrial {
        Arc::new(Rerun { origin, treatment: self.0 })
    }
}
