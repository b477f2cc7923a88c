//! The issues that exist.

use std::collections::BTreeMap;
use std::time::SystemTime;

use serde::Deserialize;

use super::Marker;
use super::marker::REGRESSION;
use crate::corpus::Witness;
use crate::triage::{CauseId, Severity};

/// An issue, a pull request or a comment, as far as we read it.
#[derive(Clone, Debug, Default, Deserialize)]
pub(super) struct Listed {
    #[serde(default)]
    pub id: u64,
    #[serde(default)]
    pub number: u64,
    #[serde(default)]
    pub title: String,
    pub body: Option<String>,
    pub user: Option<User>,
    state: Option<String>,
    state_reason: Option<String>,
    created_at: Option<String>,
    updated_at: Option<String>,
    closed_at: Option<String>,
    pull_request: Option<serde::de::IgnoredAny>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct User {
    pub login: String,
}

/// In seconds since 1970.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dates {
    pub created: Option<u64>,
    pub updated: Option<u64>,
    pub closed: Option<u64>,
}

/// The issues, with the dates of each by its number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub issues: Issues,
    pub dates: BTreeMap<u64, Dates>,
}

impl Listed {
    pub fn dates(&self) -> Dates {
        let seconds = |text: &Option<String>| {
            let time = humantime::parse_rfc3339(text.as_ref()?).ok()?;
            Some(time.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs())
        };
        Dates {
            created: seconds(&self.created_at),
            updated: seconds(&self.updated_at),
            closed: seconds(&self.closed_at),
        }
    }

    pub fn is_by_an_app(&self) -> bool {
        self.user.as_ref().is_some_and(|user| user.login.ends_with("[bot]"))
    }

    pub fn is_by(&self, authors: &[String]) -> bool {
        self.user.as_ref().is_some_and(|user| authors.iter().any(|author| author.eq_ignore_ascii_case(&user.login)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Open,
    Fixed,
    /// Closed as not planned or as a duplicate.
    Dismissed,
}

#[derive(Clone, Debug)]
pub struct Issue {
    pub number: u64,
    pub title: String,
    pub body: String,
    pub state: State,
    pub marker: Option<Marker>,
}

impl Issue {
    pub fn witnesses(&self) -> &[Witness] {
        self.marker.as_ref().and_then(|marker| marker.witnesses.as_deref().ok()).unwrap_or_default()
    }

    pub(super) fn carried(&self) -> &[Witness] {
        self.marker.as_ref().map_or(&[], Marker::carried)
    }

    pub(super) fn digests(&self) -> &[CauseId] {
        self.marker.as_ref().map_or(&[], Marker::digests)
    }

    pub(super) fn is_regression(&self) -> bool {
        self.body.contains(REGRESSION)
    }

    pub(super) fn severity(&self) -> Option<Severity> {
        severity_of(&self.body, self.carried())
    }
}

pub(super) fn severity_of(body: &str, witnesses: &[Witness]) -> Option<Severity> {
    let worst = || witnesses.iter().map(|witness| witness.rank().severity).min();
    body.contains(REGRESSION).then_some(Severity::Regression).or_else(worst)
}

#[derive(Clone, Debug, Default)]
pub struct Issues {
    /// Those by an author that we trust.
    pub ours: Vec<Issue>,
    /// Those with a marker, by another app. It may be this gate under another token, so they only prevent duplicates.
    pub of_other_apps: Vec<(String, Issue)>,
}

impl Issues {
    pub(super) fn sort(listed: Vec<Listed>, authors: &[String]) -> Self {
        let mut issues = Self::default();
        for item in listed.into_iter().filter(|item| item.pull_request.is_none()) {
            let trusted = item.is_by(authors);
            if !trusted && !item.is_by_an_app() {
                continue;
            }
            let login = item.user.map(|user| user.login).unwrap_or_default();
            let state = match (item.state.as_deref(), item.state_reason.as_deref()) {
                (Some("closed"), Some("not_planned" | "duplicate")) => State::Dismissed,
                (Some("closed"), _) => State::Fixed,
                _ => State::Open,
            };
            let body = item.body.unwrap_or_default();
            let issue = Issue { number: item.number, title: item.title, marker: Marker::find(&body), body, state };
            if trusted { issues.ours.push(issue) } else { issues.of_other_apps.push((login, issue)) }
        }
        issues
    }
}
