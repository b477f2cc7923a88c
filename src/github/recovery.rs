//! Regressions whose run was never published, because GitHub failed or a newer run cancelled the job.
//!
//! To every later run such a bug is old, since its baseline has it too. Only the earlier run's report knows better.

use super::intake::Intake;
use super::issue::State;
use super::matching::issue_of;
use super::overview::Overview;
use super::survey::introduced_by;
use super::{ApiError, Build, Issues, Repository, Tracker, Trust};
use crate::corpus::Corpus;
use crate::record::{Provenance, Run};
use crate::text::Source;

/// The name under which the example workflow keeps a run's reports.
const REPORTS: &str = "imigate";
/// Of the branch's newest runs. Each that is not known to be published costs a download.
const MOST_RUNS: usize = 10;

impl Tracker {
    /// The runs of the branch's last pushes before `origin` that the tracker does not know to be published, each with
    /// its id. One that has no usable report comes without.
    pub(crate) fn unpublished(
        &mut self,
        repository: &Repository,
        origin: &Provenance,
        issues: &Issues,
    ) -> Result<Vec<(u64, Option<Run>)>, ApiError> {
        let published =
            Overview::among(&issues.ours).and_then(|overview| overview.memory.ok()).unwrap_or_default().runs;
        let reports = self.builds(repository, &[REPORTS.into()])?;
        let is_earlier = |report: &&Build| Some(&*report.branch) == origin.branch() && Some(report.run) < origin.run;
        let latest = reports.iter().filter(is_earlier).take(MOST_RUNS);
        let unknown = latest.filter(|report| !published.contains(&report.run));
        unknown
            .map(|report| Ok((report.run, ApiError::unless_refused(self.pushed_run(repository, report))?.flatten())))
            .collect()
    }

    fn pushed_run(&mut self, repository: &Repository, report: &Build) -> Result<Option<Run>, ApiError> {
        if self.workflow_run(repository, report.run)?.event != "push" {
            return Ok(None);
        }
        let record = self.file_in(repository, report, "report.json")?;
        Ok(Run::read(&Source::new(REPORTS, String::from_utf8_lossy(&record))).ok())
    }
}

impl Issues {
    /// Adds the regressions of these runs that have no issue to the corpus, so that the run at hand replays them under
    /// their identities, and notes in its `origin` where each came in.
    pub(crate) fn recover(
        &self,
        runs: &[(u64, Option<Run>)],
        corpus: &mut Corpus,
        origin: &mut Provenance,
        trust: Trust<'_>,
    ) {
        let mut intake = Intake::new(corpus, trust);
        origin.recovered_runs = runs.iter().map(|(id, _)| *id).collect();
        // The newest come first, and an older run that has the same regression knows better where it came in.
        for (id, run) in runs.iter().filter_map(|(id, run)| Some((id, run.as_ref()?))) {
            for finding in run.record.findings.iter().filter(|finding| finding.is_introduced()) {
                let added = finding.witnesses.iter().zip(1..).map(|(witness, position)| {
                    intake.add(format!("run-{id}-{position}"), &finding.id, witness).is_ok()
                });
                let is_untold = match issue_of(finding, &self.ours, &run.record) {
                    // Its own witnesses will reopen it.
                    Some(issue) => issue.state == State::Fixed,
                    None => added.filter(|added| *added).count() > 0,
                };
                if is_untold {
                    origin.recovered.insert(finding.id.clone(), introduced_by(run, finding));
                }
            }
        }
    }
}
