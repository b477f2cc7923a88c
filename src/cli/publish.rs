//! `publish`.

use std::time::Duration;

use super::args::{Filing, Hub, PublishArgs};
use super::console::{self, say, variable};
use super::exit::{Exit, Outcome, Problem};
use crate::github::workflow::{Event, now};
use crate::github::{
    Action, Age, ApiError, Authority, Connection, Issues, Listing, Policy, Repository, Survey, Token, Tracker,
    tested_commit,
};
use crate::record::Run;
use crate::report::read_run;
use crate::subject::Stop;

const PUBLIC_API: &str = "https://api.github.com";

/// The repository that the workflow runs in.
pub fn own_repository() -> Outcome<Repository> {
    variable("GITHUB_REPOSITORY")
        .ok_or_else(|| Problem::bad_input("name the repository with --repo OWNER/NAME"))?
        .parse()
        .map_err(Problem::bad_input)
}

impl Hub {
    pub fn repository(&self) -> Outcome<Repository> {
        self.repo.clone().map_or_else(own_repository, Ok)
    }

    pub fn connect(&self, token: Option<String>, stop: &Stop) -> Outcome<Tracker> {
        let api_url = self.api_url.clone().or_else(|| variable("GITHUB_API_URL")).unwrap_or_else(|| PUBLIC_API.into());
        if !api_url.parse::<http::Uri>().is_ok_and(|url| matches!(url.scheme_str(), Some("http" | "https"))) {
            return Err(Problem::bad_input(format!(
                "`{api_url}` is not the address of an API, such as https://HOST/api/v3"
            )));
        }
        Ok(Tracker::connect(
            Connection { api_url, token: token.map(Token), pause: Duration::from_secs(1) },
            &self.author,
            stop,
        )?)
    }

    pub fn issues(&self, token: Option<String>, stop: &Stop) -> Outcome<Issues> {
        let repository = self.repository()?;
        Ok(self.connect(token, stop)?.issues(&repository)?)
    }
}

impl Filing {
    pub fn authority(&self, run: &Run, event: &Event, insists: bool) -> Authority {
        Authority::of(run.provenance.as_ref(), event.provenance().as_ref(), self.branch.as_deref(), insists)
    }

    fn policy(&self, run: &Run, event: &Event, authority: &Authority) -> Policy {
        Policy {
            max_new_issues: self.max_issues,
            tracked_branch: matches!(authority, Authority::Full(_)),
            commit: run.provenance.as_ref().map_or(&event.commit, |origin| &origin.commit).clone(),
        }
    }

    /// Lists the issues, and then looks whether the branch has moved on: a fix closes its issue after it lands.
    pub fn survey(
        &self,
        run: &Run,
        event: &Event,
        authority: &Authority,
        tracker: &mut Tracker,
        repository: &Repository,
    ) -> Result<Survey, ApiError> {
        let (listing, job) = (tracker.listing(repository)?, event.provenance());
        let home = job.iter().chain(&run.provenance).find_map(|origin| origin.repository.as_ref()?.parse().ok());
        let newest = match (authority, &home) {
            (Authority::Full(Some(branch)), Some(home)) => tracker.newest_commit(home, branch).ok(),
            _ => None,
        };
        let attempts = [
            variable("GITHUB_RUN_ATTEMPT").and_then(|attempt| attempt.parse().ok()),
            event.payload["workflow_run"]["run_attempt"].as_u64(),
        ];
        let age = Age::of(run, job.as_ref(), newest.as_deref(), attempts.iter().any(|attempt| *attempt > Some(1)));
        let server = variable("GITHUB_SERVER_URL").zip(home);
        let sources = server
            .zip(tested_commit(run, job.as_ref()))
            .map(|((server, home), commit)| format!("{server}/{home}/blob/{commit}"));
        Ok(Survey { listing, sources, policy: self.policy(run, event, authority), age, now: job.map(|_| now()) })
    }

    /// Carries out the plan. `account` gets a line for all that is done or left, so that a failure loses none.
    pub fn file(
        &self,
        run: &Run,
        survey: &Survey,
        tracker: &mut Tracker,
        repository: &Repository,
        account: &mut Vec<String>,
    ) -> Result<(), ApiError> {
        let (actions, withheld) = survey.plan(run);
        if actions.is_empty() && withheld.is_empty() {
            say("The tracker is up to date.");
        }
        let mut tell = |line: String| say(account.push_mut(line));
        withheld.into_iter().for_each(&mut tell);
        let mut first_error = None;
        for action in actions {
            if self.dry_run || matches!(action, Action::Defer { .. }) {
                tell(preview(&action));
                continue;
            }
            let Err(error) = tracker.carry_out(repository, &action) else {
                tell(format!("done: {action}"));
                continue;
            };
            // Trouble with one issue does not hold up the others.
            tell(format!("could not {action}: {error}"));
            if error.is_general() {
                return Err(error);
            } else if !error.is_for_good() || matches!(action, Action::Create { .. }) {
                first_error.get_or_insert(error);
            }
        }
        first_error.map_or(Ok(()), Err)
    }
}

fn preview(action: &Action) -> String {
    if matches!(action, Action::Defer { .. }) { action.to_string() } else { format!("would {action}") }
}

pub fn publish(args: &PublishArgs) -> Outcome {
    let (run, event, token) = (read_run(&args.run)?, console::event(), variable("GITHUB_TOKEN"));
    let filing = &args.filing;
    if token.is_none() && !filing.dry_run {
        return Err(Problem::bad_input("publishing needs a token in GITHUB_TOKEN"));
    }
    let authority = filing.authority(&run, &event, true);
    if let Authority::Nothing(reason) = &authority {
        say(&format!("This run files nothing: {reason}."));
        return Ok(Exit::Pass);
    }
    if token.is_none() && args.hub.api_url.is_none() {
        say("There is no GITHUB_TOKEN, so this plan is for an empty tracker.");
        let policy = filing.policy(&run, &event, &authority);
        let survey = Survey { listing: Listing::default(), policy, age: Age::Current, now: None, sources: None };
        survey.plan(&run).0.iter().for_each(|action| say(&preview(action)));
        return Ok(Exit::Pass);
    }
    let repository = args.hub.repository()?;
    let mut tracker = args.hub.connect(token, &console::supervise())?;
    filing
        .survey(&run, &event, &authority, &mut tracker, &repository)
        .and_then(|survey| filing.file(&run, &survey, &mut tracker, &repository, &mut Vec::new()))
        .map_err(|error| Problem::untested(format!("{error}\nA later `imigate publish` finishes the work.")))?;
    Ok(Exit::Pass)
}
