//! `publish`.

use std::time::Duration;

use super::args::{Filing, Hub, PublishArgs};
use super::console::{self, say, variable};
use super::exit::{Exit, Outcome, Problem};
use crate::github::workflow::Event;
use crate::github::{Action, ApiError, Connection, Issues, Policy, Repository, Token, Tracker, plan};
use crate::record::Record;
use crate::report::read_record;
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
    fn policy(&self, event: &Event) -> Policy {
        Policy {
            max_new_issues: self.max_issues,
            tracked_branch: event.is_on(self.branch.as_deref()),
            commit: event.commit.clone(),
        }
    }

    /// Carries out the plan for a record. `done` gets each action as it succeeds, so that a failure loses none.
    pub fn file(
        &self,
        record: &Record,
        tracker: &mut Tracker,
        repository: &Repository,
        event: &Event,
        done: &mut Vec<Action>,
    ) -> Result<(), ApiError> {
        let actions = plan(record, &tracker.issues(repository)?, &self.policy(event));
        if actions.is_empty() {
            say("The tracker is up to date.");
        }
        for action in actions {
            if self.dry_run {
                preview(&action);
                continue;
            }
            match tracker.carry_out(repository, &action) {
                // One issue that has vanished since the listing does not hold up the others.
                Err(error @ ApiError::Gone(_)) if !matches!(action, Action::Create { .. }) => {
                    console::warn(&format!("warning: could not {action}: {error}"))
                }
                Err(error) => return Err(error),
                Ok(()) => {
                    say(&if matches!(action, Action::Defer { .. }) {
                        action.to_string()
                    } else {
                        format!("done: {action}")
                    });
                    done.push(action);
                }
            }
        }
        Ok(())
    }
}

fn preview(action: &Action) {
    say(&if matches!(action, Action::Defer { .. }) { action.to_string() } else { format!("would {action}") });
}

pub fn publish(args: &PublishArgs) -> Outcome {
    let (record, event, token) = (read_record(&args.run)?, console::event(), variable("GITHUB_TOKEN"));
    if token.is_none() && !args.filing.dry_run {
        return Err(Problem::bad_input("publishing needs a token in GITHUB_TOKEN"));
    }
    if token.is_none() && args.hub.api_url.is_none() {
        say("There is no GITHUB_TOKEN, so this plan is for an empty tracker.");
        plan(&record, &Issues::default(), &args.filing.policy(&event)).iter().for_each(preview);
        return Ok(Exit::Pass);
    }
    let repository = args.hub.repository()?;
    let mut tracker = args.hub.connect(token, &console::supervise())?;
    args.filing
        .file(&record, &mut tracker, &repository, &event, &mut Vec::new())
        .map_err(|error| Problem::untested(format!("{error}\nA later `imigate publish` finishes the work.")))?;
    Ok(Exit::Pass)
}
