//! `publish`.

use std::time::Duration;

use super::args::{Filing, Hub, PublishArgs};
use super::console::{self, say, variable};
use super::exit::{Exit, Outcome, Problem};
use crate::github::workflow::{Event, now};
use crate::github::{
    Action, Age, ApiError, Authority, Connection, Issues, Links, Listing, Policy, Repository, Survey, Token, Tracker,
    Upkeep,
};
use crate::record::Run;
use crate::report::read_run;
use crate::subject::Stop;
use crate::text::counted;

const PUBLIC_API: &str = "https://api.github.com";
/// Of the causes that are not filed. The overview has them all.
const MOST_DEFERRED: usize = 3;

/// The repository that the workflow runs in.
pub fn own_repository() -> Outcome<Repository> {
    variable("GITHUB_REPOSITORY")
        .ok_or_else(|| Problem::bad_input("name the repository with --repo OWNER/NAME"))?
        .parse()
        .map_err(Problem::bad_input)
}

/// `code` and `tracker` are the repositories of each.
pub fn links(code: Option<&Repository>, tracker: Option<&Repository>) -> Links {
    let address = |repository: Option<&Repository>| Some(format!("{}/{}", variable("GITHUB_SERVER_URL")?, repository?));
    let action = variable("GITHUB_ACTION_REPOSITORY").and_then(|name| name.parse().ok());
    let corpus = address(action.as_ref()).zip(variable("GITHUB_ACTION_REF"));
    Links {
        code: address(code),
        tracker: address(tracker),
        corpus: corpus.map(|(home, version)| format!("{home}/tree/{version}/corpus")),
    }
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
        let survey = Survey::new(listing, self.policy(run, event, authority));
        Ok(Survey { age, now: job.map(|_| now()), links: links(home.as_ref(), Some(repository)), ..survey })
    }

    /// Carries out the plan, and then keeps the overview. `account` gets a line for all that is done or left, so
    /// that a failure loses none.
    pub fn file(
        &self,
        run: &Run,
        mut survey: Survey,
        tracker: &mut Tracker,
        repository: &Repository,
        account: &mut Vec<String>,
    ) -> Result<(), ApiError> {
        let (earlier_lines, mut first_error) = (account.len(), None);
        let (actions, left) = work_and_rest(&survey, run);
        let mut tell = |line: String| say(account.push_mut(line));
        for action in &actions {
            if self.dry_run {
                tell(format!("would {action}"));
                continue;
            }
            let Err(error) = tracker.carry_out(repository, action) else {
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
        left.into_iter().for_each(&mut tell);
        if !self.dry_run && !actions.is_empty() && survey.policy.tracked_branch {
            survey = survey.relisted(tracker.listing(repository)?);
        }
        match survey.upkeep(run) {
            Ok(None) => {}
            Ok(Some(upkeep)) if self.dry_run => tell(format!("would {}", words(&upkeep))),
            Ok(Some(upkeep)) => match tracker.keep_overview(repository, &upkeep) {
                Ok(()) => tell(format!("done: {}", words(&upkeep))),
                Err(error) => tell(format!("could not {}: {}", words(&upkeep), first_error.insert(error))),
            },
            Err(reason) => tell(format!("the overview is left alone: {reason}")),
        }
        if account.len() == earlier_lines {
            say("The tracker is up to date.");
        }
        first_error.map_or(Ok(()), Err)
    }
}

/// The actions that change the tracker, and a few lines on what the plan leaves undone.
fn work_and_rest(survey: &Survey, run: &Run) -> (Vec<Action>, Vec<String>) {
    let (actions, mut rest) = survey.plan(run);
    let (deferred, work): (Vec<_>, Vec<_>) =
        actions.into_iter().partition(|action| matches!(action, Action::Defer { .. }));
    rest.extend(deferred.iter().take(MOST_DEFERRED).map(Action::to_string));
    let more = deferred.len().saturating_sub(MOST_DEFERRED) as u64;
    rest.extend((more > 0).then(|| format!("not filed either: {}", counted(more, "more cause"))));
    (work, rest)
}

fn words(upkeep: &Upkeep) -> String {
    match upkeep {
        Upkeep::Open { .. } => "open the overview of known bugs".into(),
        Upkeep::Edit { number, .. } => format!("update the overview, issue {number}"),
    }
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
        let (work, rest) =
            work_and_rest(&Survey::new(Listing::default(), filing.policy(&run, &event, &authority)), &run);
        work.iter().map(|action| format!("would {action}")).chain(rest).for_each(|line| say(&line));
        return Ok(Exit::Pass);
    }
    let repository = args.hub.repository()?;
    let mut tracker = args.hub.connect(token, &console::supervise())?;
    filing
        .survey(&run, &event, &authority, &mut tracker, &repository)
        .and_then(|survey| filing.file(&run, survey, &mut tracker, &repository, &mut Vec::new()))
        .map_err(|error| Problem::untested(format!("{error}\nA later `imigate publish` finishes the work.")))?;
    Ok(Exit::Pass)
}
