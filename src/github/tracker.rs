//! Carrying out a plan, and keeping the comment on a pull request.

use serde_json::{Value, json};

use super::client::{ATTEMPTS, Client};
use super::issue::{Listed, User, severity_of};
use super::overview::{Overview, TITLE};
use super::{Action, ApiError, Connection, Issues, Listing, Marker, Repository, Upkeep};
use crate::subject::Stop;

/// The author of whatever a workflow's own token writes.
const ACTIONS_BOT: &str = "github-actions[bot]";
const LABEL: &str = "imigate";
const COMMENT_MARKER: &str = "<!-- imigate:summary -->";

pub struct Tracker {
    pub(super) client: Client,
    /// The logins whose issues and comments are the gate's own.
    authors: Vec<String>,
}

impl Tracker {
    /// Trusts the workflow bot, the token's own user, and `authors`.
    pub fn connect(connection: Connection, authors: &[String], stop: &Stop) -> Result<Self, ApiError> {
        let mut client = Client::new(connection, stop.clone())?;
        // An app's token may not ask who it is.
        let own = match client.has_token().then(|| client.get::<User>("/user")) {
            Some(Ok(user)) => Some(user.login),
            None | Some(Err(ApiError::Denied(_))) => None,
            Some(Err(error)) => return Err(error),
        };
        Ok(Self { client, authors: authors.iter().cloned().chain(own).chain([ACTIONS_BOT.into()]).collect() })
    }

    pub fn issues(&mut self, repository: &Repository) -> Result<Issues, ApiError> {
        Ok(self.listing(repository)?.issues)
    }

    pub(crate) fn listing(&mut self, repository: &Repository) -> Result<Listing, ApiError> {
        // Oldest first, so that an issue opened meanwhile shifts no page.
        let listed: Vec<Listed> =
            self.client.list(&format!("/repos/{repository}/issues"), "state=all&sort=created&direction=asc&")?;
        let dates = listed.iter().map(|issue| (issue.number, issue.dates())).collect();
        Ok(Listing { issues: Issues::sort(listed, &self.authors), dates })
    }

    pub fn carry_out(&mut self, repository: &Repository, action: &Action) -> Result<(), ApiError> {
        let issue = |number: &u64| format!("/repos/{repository}/issues/{number}");
        let (number, state, comment) = match action {
            Action::Defer { .. } => return Ok(()),
            Action::Create { cause, title, body } => {
                let filed = |tracker: &mut Self| {
                    let issues = tracker.issues(repository)?;
                    let mut all = issues.ours.iter().chain(issues.of_other_apps.iter().map(|(_, issue)| issue));
                    Ok(all.any(|issue| issue.marker.as_ref().is_some_and(|marker| marker.cause == *cause)))
                };
                let severity = Marker::find(body).and_then(|marker| severity_of(body, marker.carried()));
                let severity = severity.map(|severity| format!("{LABEL}:{}", severity.word()));
                let labels: Vec<String> = [LABEL.into()].into_iter().chain(severity).collect();
                let issue = json!({"title": title, "body": body, "labels": labels});
                return self.create(&format!("/repos/{repository}/issues"), &issue, filed);
            }
            // Labels are never sent with a change, which would replace those that people added.
            Action::Update { number, body } => return self.client.patch(&issue(number), &json!({"body": body})),
            Action::Close { number, comment } => {
                (number, json!({"state": "closed", "state_reason": "completed"}), comment)
            }
            Action::Reopen { number, comment } => {
                (number, json!({"state": "open", "state_reason": "reopened"}), comment)
            }
        };
        // The comment goes first and only once, so that a later run can finish the work if the change of state fails.
        let path = format!("{}/comments", issue(number));
        let said = |tracker: &mut Self| {
            let comments: Vec<Listed> = tracker.client.list(&path, "")?;
            let last = comments.iter().rfind(|one| one.is_by(&tracker.authors));
            Ok(last.is_some_and(|last| last.body.as_ref() == Some(comment)))
        };
        if !said(self)? {
            match self.create(&path, &json!({"body": comment}), said) {
                // A locked issue takes no comment, but its state can still change.
                Ok(()) | Err(ApiError::Denied(_)) => {}
                Err(error) => return Err(error),
            }
        }
        self.client.patch(&issue(number), &state)
    }

    pub(crate) fn keep_overview(&mut self, repository: &Repository, upkeep: &Upkeep) -> Result<(), ApiError> {
        let path = format!("/repos/{repository}/issues");
        match upkeep {
            Upkeep::Edit { number, body } => self.client.patch(&format!("{path}/{number}"), &json!({"body": body})),
            Upkeep::Open { body } => {
                let exists = |tracker: &mut Self| {
                    let Issues { ours, of_other_apps } = tracker.issues(repository)?;
                    Ok(Overview::among(ours.iter().chain(of_other_apps.iter().map(|(_, issue)| issue))).is_some())
                };
                self.create(&path, &json!({"title": TITLE, "body": body, "labels": [LABEL]}), exists)
            }
        }
    }

    /// After an answer that leaves the outcome open, looks before it tries again.
    fn create(
        &mut self,
        path: &str,
        body: &Value,
        exists: impl Fn(&mut Self) -> Result<bool, ApiError>,
    ) -> Result<(), ApiError> {
        let mut attempt = 1;
        loop {
            let error = match self.client.post(path, body) {
                Err(error @ ApiError::Uncertain(_)) => error,
                settled => return settled,
            };
            self.client.back_off(attempt + 1)?;
            if exists(self)? {
                return Ok(());
            } else if attempt == ATTEMPTS {
                return Err(error);
            }
            attempt += 1;
        }
    }

    /// The comments that may be our summary, the surest first. An app's token cannot learn its own login.
    fn summaries(&mut self, path: &str) -> Result<Vec<Listed>, ApiError> {
        let mut comments: Vec<Listed> = self.client.list(path, "")?;
        comments.retain(|comment| {
            (comment.is_by(&self.authors) || comment.is_by_an_app())
                && comment.body.as_ref().is_some_and(|body| body.starts_with(COMMENT_MARKER))
        });
        comments.sort_by_key(|comment| !comment.is_by(&self.authors));
        Ok(comments)
    }

    /// Keeps one comment on the pull request up to date.
    pub fn comment(&mut self, repository: &Repository, pull_request: u64, summary: &str) -> Result<(), ApiError> {
        let (path, body) =
            (format!("/repos/{repository}/issues/{pull_request}/comments"), format!("{COMMENT_MARKER}\n{summary}"));
        let earlier = self.summaries(&path)?;
        for comment in &earlier {
            if comment.body.as_ref() == Some(&body) {
                return Ok(());
            }
            let address = format!("/repos/{repository}/issues/comments/{}", comment.id);
            match self.client.patch(&address, &json!({"body": body})) {
                // It is another token's after all.
                Err(ApiError::Denied(_)) => {}
                settled => return settled,
            }
        }
        self.create(&path, &json!({"body": body}), |tracker| Ok(tracker.summaries(&path)?.len() > earlier.len()))
    }
}
