//! Making the step's run: a campaign, or a merge of finished ones.

use std::time::Duration;

use super::Step;
use super::change::{Finder, is_change};
use super::inputs::{Blocking, Work};
use crate::cli::console;
use crate::cli::exit::{Outcome, Problem};
use crate::cli::publish::own_repository;
use crate::cli::run::{Briefing, DEFAULT_BUDGET, conduct, fresh_seed, load_corpus, merge_into};
use crate::files;
use crate::github::{Tracker, unified_diff};
use crate::record::Run;
use crate::subject::drop_privileges;
use crate::text::Source;

const NIGHTLY_BUDGET: Duration = Duration::from_secs(20 * 60);
/// Reading from GitHub must not eat the job if it is slow.
const LONGEST_READING: Duration = Duration::from_secs(180);

impl Step {
    pub(super) fn test(&mut self) -> Outcome<Run> {
        if let Work::Merge(runs) = &self.inputs.work {
            return merge_into(runs, &self.inputs.run.out);
        }
        if self.event.name == "pull_request_target" {
            return Err(Problem::bad_input(
                "imigate does not run a binary under `pull_request_target`, where a fork's code would meet a write token; use `pull_request`",
            ));
        }
        if let Err(reason) = drop_privileges() {
            self.remarks.warnings.push(format!("the binary runs as root, because {reason}"));
        }
        let briefing = self.brief()?;
        let run = &self.inputs.run;
        let plan = run.plan(
            self.event.seed().unwrap_or_else(fresh_seed),
            if self.event.is_nightly() { NIGHTLY_BUDGET } else { DEFAULT_BUDGET },
        )?;
        conduct(&plan, &run.binary.binaries(run.baseline.clone()), briefing, Some(&run.out), &self.stop)
    }

    /// Gathers what the campaign starts from. Its warnings go into the run, and so reach the job that comments.
    fn brief(&mut self) -> Outcome<Briefing> {
        let run = &self.inputs.run;
        let mut briefing = Briefing {
            corpus: load_corpus(run.known.corpus.as_deref())?,
            diff: run.diff.as_deref().map(files::read).transpose()?,
            fail_on: run.fail_on,
            provenance: self.event.provenance(),
            ..Briefing::default()
        };
        briefing.warnings.append(&mut self.remarks.warnings);
        let mut tracker = match &self.inputs.token {
            Some(token) => run.known.hub.connect(Some(token.clone()), &self.stop.within(LONGEST_READING)),
            None => Err(Problem::bad_input("the input `token` is empty")),
        }
        .map_err(|problem| problem.message);
        if self.inputs.tracker && self.inputs.token.is_some() {
            let issues = tracker
                .as_mut()
                .map_err(Problem::untested)
                .and_then(|tracker| Ok(tracker.issues(&run.known.hub.repository()?)?));
            briefing.warnings.extend(match issues {
                Ok(issues) => issues.extend(&mut briefing.corpus),
                Err(problem) => vec![format!("the witnesses in the tracker are left out: {}", problem.message)],
            });
        }
        if matches!(self.inputs.work, Work::Newest) {
            self.fetch_newest(&mut tracker.map_err(Problem::untested)?, &mut briefing)?;
        } else if is_change(&self.event) {
            let lack = tracker.and_then(|mut tracker| self.fetch_change(&mut tracker, &mut briefing)).err();
            let consequence = match self.inputs.blocking {
                Blocking::Always => "the corpus and the tracker alone say which bugs are old",
                _ => "findings may be old bugs, and do not fail the step",
            };
            let lack = lack.filter(|_| self.inputs.seeks_baseline);
            briefing.warnings.extend(lack.map(|reason| format!("there is no baseline, so {consequence}: {reason}")));
        }
        Ok(briefing)
    }

    /// Fetches the baseline and the diff, as far as the inputs do not give them. The error says why it found no baseline.
    fn fetch_change(&mut self, tracker: &mut Tracker, briefing: &mut Briefing) -> Result<(), String> {
        let (inputs, repository) = (&mut self.inputs, own_repository().map_err(|problem| problem.message)?);
        let mut finder = Finder { tracker, repository, event: &self.event, artifacts: &inputs.artifacts };
        let mut old = finder.base();
        let sought = inputs.seeks_baseline.then(|| finder.baseline(&old.clone()?, &mut inputs.binaries, &self.stop));
        let outcome = sought.transpose().map(|found| {
            let Some(baseline) = found else { return };
            console::say(&format!("The baseline is the binary of {:.8}.", baseline.commit));
            briefing.warnings.extend(baseline.caveat);
            (inputs.run.baseline, old) = (Some(baseline.binary), Ok(baseline.commit));
        });
        if inputs.seeks_diff {
            match finder.changes(old.as_deref().map_err(String::as_str)) {
                Ok(files) => {
                    let text = Some(unified_diff(&files)).filter(|text| !text.is_empty());
                    briefing.diff = text.map(|text| Source::new("the diff from GitHub", text));
                    inputs.run.changed.extend(files.into_iter().map(|file| file.filename));
                }
                Err(reason) => briefing.warnings.push(format!("there is no diff to aim at: {reason}")),
            }
        }
        outcome
    }

    fn fetch_newest(&mut self, tracker: &mut Tracker, briefing: &mut Briefing) -> Outcome<()> {
        let (inputs, origin) = (&mut self.inputs, briefing.provenance.get_or_insert_default());
        if is_change(&self.event) {
            return Err(Problem::bad_input("a push or a pull request has a binary of its own: name it as `imitator`"));
        }
        let branch = inputs.filing.branch.as_deref().or(origin.default_branch.as_deref());
        let branch = branch.ok_or_else(|| Problem::bad_input("name the branch whose build to test as `branch`"))?;
        let mut finder =
            Finder { tracker, repository: own_repository()?, event: &self.event, artifacts: &inputs.artifacts };
        let (binary, build) = finder.newest(branch, &mut inputs.binaries)?;
        console::say(&format!("Testing the binary of {:.8}, the newest of {branch}.", build.commit));
        inputs.run.binary.imitator = binary;
        (origin.reference, origin.commit) = (Some(format!("refs/heads/{}", build.branch)), Some(build.commit));
        Ok(())
    }
}
