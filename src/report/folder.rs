//! The folder of a run.

mod earlier;

use std::fs::{self, File, TryLockError};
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
    lock: File,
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

/// A process that is being started shares the lock until it has replaced its program, so closing is not enough.
impl Drop for RunFolder {
    fn drop(&mut self) {
        _ = self.lock.unlock();
    }
}

impl RunFolder {
    /// Removes the reports and findings of an earlier run, and nothing else, so that none can pass for this run's.
    /// It refuses a folder in which another run is writing, or where a report would replace some other file.
    pub fn prepare(path: &Path) -> Result<Self, WriteError> {
        Self::apart_from(path, [])
    }

    /// Also refuses a folder whose findings would replace, or join, the witnesses in one of the `kept` folders.
    pub(crate) fn apart_from<'k>(path: &Path, kept: impl IntoIterator<Item = &'k Path>) -> Result<Self, WriteError> {
        let refusal = |why: String| WriteError::refusal(path, format!("{why}; choose another folder with --out"));
        let findings = path.join(FINDINGS);
        let own = files::resolved(&findings);
        for folder in kept {
            let (shown, folder) = (folder.display(), files::resolved(folder));
            if folder.starts_with(&own) {
                return Err(refusal(format!("its findings would replace the witnesses in {shown}")));
            } else if own.starts_with(&folder) {
                return Err(refusal(format!("its findings would count as known witnesses of {shown}")));
            }
        }
        let lock = fs::create_dir_all(path).and_then(|()| File::open(path)).map_err(files::writing(path))?;
        // A file system that has no locks is still written to.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refusal("another run of imigate is writing there".into()));
        }
        if let Some(name) = earlier::foreign(path, VIEWS.iter().map(|(name, _)| *name)) {
            return Err(refusal(format!("it has a {name} that is not an earlier run's")));
        }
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
        Ok(Self { path: path.to_owned(), written: Vec::new(), lock })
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
        let reports: Vec<_> = VIEWS.iter().filter_map(|(name, view)| Some((*name, view(run)?))).collect();
        earlier::note(&self.path, &reports)?;
        reports.iter().try_for_each(|(name, text)| files::write(&self.path.join(name), text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Seed;
    use crate::record::Shard;

    fn refusal(prepared: Result<RunFolder, WriteError>) -> String {
        prepared.err().filter(WriteError::is_refusal).expect("a refusal").to_string()
    }

    fn run_into(folder: &Path) {
        RunFolder::prepare(folder).unwrap().finish(&Record::empty(Seed(1), Shard::WHOLE)).unwrap();
    }

    #[test]
    fn a_file_of_the_users_is_never_replaced_with_or_without_an_earlier_run() {
        for ((name, _), after_a_run) in VIEWS.iter().flat_map(|view| [(view, false), (view, true)]) {
            let folder = tempfile::tempdir().unwrap();
            if after_a_run {
                run_into(folder.path());
            }
            fs::write(folder.path().join(name), "my notes on imigate").unwrap();
            assert!(refusal(RunFolder::prepare(folder.path())).contains(name));
            assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), "my notes on imigate");
        }
    }

    #[test]
    fn an_earlier_run_is_replaced_also_without_its_receipt() {
        let folder = tempfile::tempdir().unwrap();
        run_into(folder.path());
        run_into(folder.path());
        fs::remove_file(folder.path().join(".imigate-reports")).unwrap();
        RunFolder::prepare(folder.path()).unwrap();
        assert!(!folder.path().join(RECORD).exists());
    }

    #[test]
    fn two_runs_cannot_share_a_folder() {
        let folder = tempfile::tempdir().unwrap();
        let _first = RunFolder::prepare(folder.path()).unwrap();
        assert!(refusal(RunFolder::prepare(folder.path())).contains("another run"));
    }

    #[test]
    fn findings_stay_apart_from_the_witnesses_that_a_run_reads() {
        let folder = tempfile::tempdir().unwrap();
        let apart =
            |out: &str, kept: &str| RunFolder::apart_from(&folder.path().join(out), [&*folder.path().join(kept)]);
        std::os::unix::fs::symlink(folder.path(), folder.path().join("link")).unwrap();
        assert!(refusal(apart("out", "out/findings/1")).contains("would replace"));
        for out in ["corpus", "corpus/today", "link/other/../corpus"] {
            assert!(refusal(apart(out, "corpus")).contains("would count as known"));
        }
        assert!(!folder.path().join("corpus").exists() && apart(".", "corpus").is_ok());
    }
}
