//! Making the step's run: a campaign, or a merge of finished ones.

use std::cell::LazyCell;
use std::time::Duration;

use super::Step;
use super::change::{Finder, Lack, is_change};
use super::inputs::{Blocking, Work};
use crate::cli::console;
use crate::cli::exit::{Outcome, Problem};
use crate::cli::publish::own_repository;
use crate::cli::run::{Briefing, DEFAULT_BUDGET, conduct, fresh_seed, load_corpus, merge_into};
use crate::coverage::Diff;
use crate::files;
use crate::github::{ApiError, Changes, Tracker};
use crate::query::Flag;
use crate::record::Run;
use crate::subject::{Prober, drop_privileges};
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
            corpus_folder: run.known.corpus.clone(),
            diff: run.diff.as_deref().map(files::read_diff).transpose()?,
            examples: run.examples.clone(),
            fail_on: run.fail_on,
            provenance: self.event.provenance(),
            ..Briefing::default()
        };
        briefing.warnings.append(&mut self.remarks.warnings);
        let mut tracker = match &self.inputs.token {
            Some(token) => run.known.hub.connect(Some(token.clone()), &self.stop.within(LONGEST_READING)),
            None => Err(Problem::bad_input("the input `token` is empty")),
        }
        .map_err(Lack::from);
        if matches!(self.inputs.work, Work::Newest) {
            self.fetch_newest(tracker.as_mut().map_err(|lack| lack.clone())?, &mut briefing)?;
        } else if is_change(&self.event) {
            self.fetch_change(tracker.as_mut().map_err(|lack| lack.clone()), &mut briefing);
        }
        if self.inputs.tracker && self.inputs.token.is_some() {
            let read = tracker.and_then(|mut tracker| self.read_tracker(&mut tracker, &mut briefing));
            note(&mut briefing, read, "the issues", "the witnesses in the tracker are left out");
        }
        Ok(briefing)
    }

    /// Adds what the issues know to the corpus, and on a branch the regressions that never reached them.
    fn read_tracker(&self, tracker: &mut Tracker, briefing: &mut Briefing) -> Result<(), Lack> {
        let issues = tracker.issues(&self.inputs.run.known.hub.repository()?)?;
        // An issue may use an option that is newer than imigate, if the binary offers it to everyone.
        let prober =
            LazyCell::new(|| Prober::identify(self.inputs.run.binary.imitator.clone().into(), &self.stop).ok());
        let offered = |flag: &Flag| prober.iter().any(|it| it.help().split_whitespace().any(|word| word == flag.name));
        briefing.warnings.extend(issues.extend_trusting(&mut briefing.corpus, &offered));
        let Some(origin) = briefing.provenance.as_mut().filter(|origin| origin.distrust().is_none()) else {
            return Ok(());
        };
        let Ok(home) = own_repository() else { return Ok(()) };
        match ApiError::unless_refused(tracker.unpublished(&home, origin, &issues)) {
            Ok(runs) => issues.recover(&runs.unwrap_or_default(), &mut briefing.corpus, origin, &offered),
            // The verdict on this change does not rest on it, and the next run looks again.
            Err(error) => {
                briefing.warnings.push(format!("earlier runs were not searched for unfiled regressions: {error}"))
            }
        }
        Ok(())
    }

    /// Fetches the baseline and the diff, as far as the inputs do not give them.
    fn fetch_change(&mut self, tracker: Result<&mut Tracker, Lack>, briefing: &mut Briefing) {
        let (inputs, event) = (&mut self.inputs, &self.event);
        let artifacts = &inputs.artifacts;
        let mut finder =
            tracker.and_then(|tracker| Ok(Finder { tracker, repository: own_repository()?, event, artifacts }));
        let mut old = finder.as_mut().map_err(|lack| lack.clone()).and_then(Finder::base);
        if inputs.seeks_baseline {
            let found = finder.as_mut().map_err(|lack| lack.clone());
            let found = found.and_then(|finder| finder.baseline(&old.clone()?, &mut inputs.binaries, &self.stop));
            let absent = match inputs.blocking {
                Blocking::Always => "there is no baseline, so the corpus and the tracker alone say which bugs are old",
                _ => {
                    "there is no baseline, so findings may be old bugs, and only a fixed bug that is back fails the step"
                }
            };
            if let Some(baseline) = note(briefing, found, "the baseline", absent) {
                console::say(&format!("The baseline is the binary of {:.8}.", baseline.commit));
                briefing.warnings.extend(baseline.caveat);
                briefing.provenance.get_or_insert_default().baseline = Some(baseline.commit.clone());
                (inputs.run.baseline, old) = (Some(baseline.binary), Ok(baseline.commit));
            }
        }
        // Without a token there is no diff to expect.
        if inputs.seeks_diff && inputs.token.is_some() {
            let changes = finder.and_then(|mut finder| finder.changes(old));
            if let Some(changes) = note(briefing, changes, "the diff", "there is no diff to aim at") {
                aim_at(&changes, briefing);
                inputs.run.changed.extend(changes.paths());
            }
        }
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

/// What is `absent` is a warning. A failure of GitHub is a gap, so that it can turn the run neither green nor red.
fn note<T>(briefing: &mut Briefing, fetched: Result<T, Lack>, what: &str, absent: &str) -> Option<T> {
    match &fetched {
        Ok(_) => {}
        Err(Lack::Absent(reason)) => briefing.warnings.push(format!("{absent}: {reason}")),
        Err(Lack::Failure(reason)) => {
            briefing.gaps.push(format!("{what} could not be fetched, so run the job again: {reason}"))
        }
    }
    fetched.ok()
}

fn aim_at(changes: &Changes, briefing: &mut Briefing) {
    let diff = Source::new("the diff from GitHub", changes.unified());
    let mut usable = !diff.text.is_empty();
    if let Some(shortfall) = changes.shortfall() {
        // A part that has no code would read as a change that touches none.
        usable = Diff::read(&diff).is_ok_and(|diff| diff.paths().next().is_some());
        briefing.warnings.push(format!(
            "the diff is cut short, so the run neither aims at all changed lines nor counts them: {shortfall}; the input `diff` takes a whole one"
        ));
    }
    briefing.diff = usable.then_some(diff);
}
