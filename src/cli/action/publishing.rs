//! Telling the maintainers: a comment on the pull request, or issues.

use super::Step;
use super::inputs::Publish;
use crate::cli::console;
use crate::cli::exit::{Outcome, Problem};
use crate::cli::publish::{links, own_repository};
use crate::github::{ApiError, Authority, Survey, Tracker};
use crate::record::{FindingStatus, Provenance, Run, Shard};
use crate::report::{RunFolder, markdown};
use crate::triage::CauseId;

pub enum Errand {
    Comment(Tracker, u64),
    File(Tracker, Box<Survey>),
}

impl Step {
    /// Settles what to publish. What the tracker knows by now may change the run's verdict.
    pub(super) fn prepare(&mut self, run: &mut Run) -> Outcome<Option<Errand>> {
        let authority = self.inputs.filing.authority(run, &self.event, self.inputs.publish == Publish::Always);
        let proposed = self.event.provenance().is_some_and(|job| job.event.starts_with("pull_request"));
        if let Some(reason) = self.hindrance(proposed) {
            if !(proposed && self.inputs.publish == Publish::Never) {
                self.explain(run, &reason);
            }
            return Ok(None);
        }
        if let Authority::Nothing(reason) = &authority {
            if !self.event.is_pull_request() {
                self.explain(run, reason);
            }
            return if proposed && !self.inputs.filing.dry_run { self.comment_on(run) } else { Ok(None) };
        }
        let (mut tracker, repository) = (self.connect()?, self.inputs.run.known.hub.repository()?);
        let survey = self.inputs.filing.survey(run, &self.event, &authority, &mut tracker, &repository)?;
        if survey.policy.tracked_branch {
            self.reconsider(run, &survey)?;
        }
        Ok(Some(Errand::File(tracker, survey.into())))
    }

    fn connect(&self) -> Outcome<Tracker> {
        self.inputs.run.known.hub.connect(self.inputs.token.clone(), &self.stop)
    }

    /// What keeps this step from publishing anything, and what to set.
    fn hindrance(&self, proposed: bool) -> Option<String> {
        let inputs = &self.inputs;
        // Shards would race to file one cause.
        let partial = inputs.run.shard != Shard::WHOLE && (proposed || inputs.publish != Publish::Always);
        let reason = match inputs.publish {
            _ if self.stop.is_interrupted() => "it was interrupted",
            Publish::Never => "`publish` is false, which leaves that to a later step with `runs`",
            _ if inputs.token.is_none() => "it has no token; set `token: ${{ github.token }}`",
            _ if partial => "it is a shard; give the folders of all shards to a later step as `runs`",
            _ => return None,
        };
        Some(reason.into())
    }

    /// Says why nothing is filed. It is a warning if there was something to file, and no later step is meant to.
    fn explain(&mut self, run: &Run, reason: &str) {
        let line = format!("this step files nothing: {reason}");
        let fit =
            run.record.findings.iter().any(|finding| finding.status != FindingStatus::Flaky && finding.muted.is_none());
        let meant = self.inputs.publish == Publish::Never || self.inputs.run.shard != Shard::WHOLE;
        let stranger = self.event.provenance().as_ref().and_then(Provenance::distrust).is_some();
        console::say(&line);
        if fit && !meant && !stranger { &mut self.remarks.warnings } else { &mut self.remarks.tracker }.push(line);
    }

    fn comment_on(&self, run: &Run) -> Outcome<Option<Errand>> {
        let mut tracker = self.connect()?;
        if let Some(number) = self.event.pull_request() {
            return Ok(Some(Errand::Comment(tracker, number)));
        }
        // Under `workflow_run` only the run's folder names a fork's pull request, and it could name any.
        let Some(number) = run.provenance.as_ref().and_then(Provenance::pull_request) else { return Ok(None) };
        let head = tracker.head_of(&own_repository()?, number)?;
        Ok((self.event.payload["workflow_run"]["head_sha"] == head).then_some(Errand::Comment(tracker, number)))
    }

    /// Decides again with the issues as known causes. Where `tracker` is off, a cause that was thought fixed still counts.
    fn reconsider(&self, run: &mut Run, survey: &Survey) -> Outcome<()> {
        // The run keeps the corpus that it had, which a job without a checkout lacks. Its mutes and merged causes stand.
        let mut corpus = survey.known_causes(!self.inputs.tracker);
        let stands = |cause: &CauseId| {
            run.known.muted(cause).is_some() || run.record.findings.iter().any(|one| one.aliases.contains(cause))
        };
        corpus.entries.retain(|entry| entry.witness().is_some_and(|witness| !stands(&witness.manifest.cause)));
        let before = run.clone();
        run.reconsider(&corpus);
        if *run != before {
            RunFolder::prepare(&self.inputs.run.out)?.write(run)?;
        }
        Ok(())
    }

    pub(super) fn publish(&mut self, run: &Run, errand: Errand) -> Outcome<()> {
        match errand {
            Errand::Comment(mut tracker, number) => {
                let (repository, id) = (own_repository()?, run.provenance.as_ref().and_then(|origin| origin.run));
                let address = id.and_then(|id| links(Some(&repository), None).run(id));
                match tracker.comment(&repository, number, &markdown::comment_of(run, address.as_deref())) {
                    Err(ApiError::Denied(_)) => {
                        let line = "The token may not comment, so the result is in the step summary only. A comment takes `pull-requests: write`, which a fork's run never gets.";
                        console::say(self.remarks.tracker.push_mut(line.into()));
                        Ok(())
                    }
                    other => Ok(other?),
                }
            }
            Errand::File(mut tracker, survey) => {
                let repository = self.inputs.run.known.hub.repository()?;
                let filed = self.inputs.filing.file(run, *survey, &mut tracker, &repository, &mut self.remarks.tracker);
                filed.map_err(|error| match error {
                    ApiError::Denied(_) => Problem::untested(format!("{error}; filing takes `issues: write`")),
                    _ => error.into(),
                })
            }
        }
    }
}
