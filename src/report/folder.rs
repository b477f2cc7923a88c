//! The folder of a run.

use std::fs;
use std::path::{Path, PathBuf};

use super::html::html_of;
use super::junit::junit_of;
use super::markdown;
use crate::files::{self, WriteError};
use crate::record::{Finding, Record, Run};
use crate::text::Diagnostic;
use crate::triage::CauseId;
use crate::{corpus, limits};

const RECORD: &str = "report.json";
const FINDINGS: &str = "findings";
/// `None` if the run has nothing for it.
type View = fn(&Run) -> Option<String>;
/// The record comes last, so that a folder which has it is complete.
const VIEWS: [(&str, View); 5] = [
    ("junit.xml", |run| Some(junit_of(run))),
    ("summary.md", |run| Some(markdown::summary_of(run))),
    ("report.html", |run| Some(html_of(run))),
    ("coverage.lcov", |run| run.coverage.as_ref()?.to_lcov()),
    (RECORD, |run| Some(run.to_json())),
];

pub struct RunFolder {
    path: PathBuf,
    written: Vec<Finding>,
}

/// The record in a run's folder, or in the file itself.
pub fn read_record(path: &Path) -> Result<Record, Diagnostic> {
    read_run(path).map(|run| run.record)
}

pub(crate) fn read_run(path: &Path) -> Result<Run, Diagnostic> {
    Run::read(&files::read_up_to(
        &if path.is_file() { path.to_owned() } else { path.join(RECORD) },
        limits::RECORD_BYTES,
    )?)
}

impl RunFolder {
    /// Removes the reports and findings of an earlier run, and nothing else, so that none can pass for this run's.
    pub fn prepare(path: &Path) -> Result<Self, WriteError> {
        let findings = path.join(FINDINGS);
        fs::create_dir_all(&findings).map_err(files::writing(&findings))?;
        for report in VIEWS.iter().rev().map(|(name, _)| path.join(name)).filter(|report| report.exists()) {
            fs::remove_file(&report).map_err(files::writing(&report))?;
        }
        for entry in fs::read_dir(&findings).map_err(files::writing(&findings))?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(files::PARTIAL) || CauseId::try_from(name).is_ok() {
                files::remove_folder(&entry.path())?;
            }
        }
        Ok(Self { path: path.to_owned(), written: Vec::new() })
    }

    fn place(&self, finding: &Finding) -> PathBuf {
        self.path.join(FINDINGS).join(finding.id.as_str())
    }

    /// Brings the witnesses on disk up to date, so that a run that is killed leaves them behind.
    pub fn keep(&mut self, findings: &[Finding]) -> Result<(), WriteError> {
        let unchanged = |finding: &&Finding| {
            self.written.iter().any(|old| old.id == finding.id && old.witnesses == finding.witnesses)
        };
        findings
            .iter()
            .filter(|finding| !unchanged(finding))
            .try_for_each(|finding| corpus::save(&self.place(finding), &finding.witnesses))?;
        // A cause goes when a more general one takes it in.
        self.written
            .iter()
            .filter(|old| findings.iter().all(|finding| finding.id != old.id))
            .try_for_each(|old| files::remove_folder(&self.place(old)))?;
        self.written = findings.to_vec();
        Ok(())
    }

    pub fn finish(&mut self, record: &Record) -> Result<(), WriteError> {
        self.write(&record.clone().into())
    }

    pub(crate) fn write(&mut self, run: &Run) -> Result<(), WriteError> {
        self.keep(&run.record.findings)?;
        let mut reports = VIEWS.iter().filter_map(|(name, view)| Some((name, view(run)?)));
        reports.try_for_each(|(name, text)| files::write(&self.path.join(name), &text))
    }
}
